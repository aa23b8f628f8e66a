package ledger_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/ledger"
)

func Example() {
	dir, err := os.MkdirTemp("", "ledger")
	n, unread := ipynb.Parse([]byte(`{"nbformat": 4, "cells": [{"cell_type": "code", "id": "a", "source": "%%\nfmt.Print(2)",
		"execution_count": 1, "outputs": [{"output_type": "stream", "name": "stdout", "text": "1"}]}]}`))
	if err = errors.Join(err, unread, os.Setenv(cache.Env, dir)); err != nil {
		log.Fatal(err)
	}
	path, cell := filepath.Join(dir, "mine.ipynb"), n.Cells[0]
	fmt.Println(ledger.Of(path).Keep([]ledger.Entry{{
		Output: ledger.Output{Cell: "a", Count: 1, Fingerprint: cell.Fingerprint()},
		Origin: book.Origin{Parts: []book.Part{{ID: "a", Source: "%%\nfmt.Print(1)"}}},
	}}))
	fmt.Println(ledger.Of(path).Marks(n)[cell])
	fmt.Println(os.RemoveAll(dir))
	// Output:
	// <nil>
	// Out of date: its cell has been edited since it was run.
	// <nil>
}
