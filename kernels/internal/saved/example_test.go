package saved_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/neurolab-go/neurolab/kernels/internal/saved"
)

func Example() {
	dir, err := os.MkdirTemp("", "saved")
	const text = `{"nbformat": 4, "cells": [{"cell_type": "markdown"}, {"cell_type": "code", "id": "a", "source": "const n = 1"}]}`
	if err != nil || os.WriteFile(filepath.Join(dir, "mine.ipynb"), []byte(text), 0o600) != nil {
		log.Fatal("cannot write the notebook")
	}
	f := saved.At("from/the/root/mine.ipynb", dir)
	n, err := f.Changed()
	fmt.Println(n.Cells[0].ID, n.Cells[0].Source, err)
	fmt.Println(f.Changed())
	fmt.Println(os.RemoveAll(dir))
	// Output:
	// a const n = 1 <nil>
	// <nil> <nil>
	// <nil>
}
