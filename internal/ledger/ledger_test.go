package ledger

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// edited returns a saved notebook, and a ledger by which its output was made with another n.
func edited(t *testing.T) (path string, n *ipynb.Notebook, l *Ledger) {
	t.Setenv(cache.Env, t.TempDir())
	n, err := ipynb.Parse([]byte(`{"nbformat": 4, "cells": [{"cell_type": "code", "id": "a", "source": "var n = 2"},
		{"cell_type": "code", "id": "b", "source": "%%\nprint(n)", "execution_count": 2, "outputs": [{"output_type": "stream", "name": "stdout", "text": "1"}]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), "mine.ipynb")
	l = Of(path)
	origin := book.Origin{Parts: []book.Part{{ID: "b", Source: "%%\nprint(n)"}, {ID: "a", Source: "var n = 1"}}, Outcome: book.Outcome{Shows: true}}
	if err := l.Keep([]Entry{{Output{"b", 2, n.Cells[1].Fingerprint()}, origin}}); err != nil {
		t.Fatal(err)
	}
	return path, n, l
}

func TestALedgerSpeaksOnlyOfItsOwnNotebookAndOutputs(t *testing.T) {
	path, n, l := edited(t)
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Dir(path), link); err != nil {
		t.Fatal(err)
	}
	for at, want := range map[string]string{path: "Out of date: n has changed.", filepath.Join(link, "mine.ipynb"): "Out of date: n has changed.", path + "2": "", "": ""} {
		if got := Of(at).Marks(n)[n.Cells[1]]; got != want {
			t.Errorf("at %q the mark is %q, want %q", at, got, want)
		}
	}
	if *n.Cells[1].Outputs[0].Text = "2"; len(l.Marks(n)) != 0 {
		t.Error("an output that was made elsewhere is marked")
	}
	if info, err := os.Stat(l.path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the ledger is not private: %v, %v", info, err)
	}
}

func TestALedgerDoesNotGrowWithRuns(t *testing.T) {
	path, _, l := edited(t)
	for count := range 50 {
		if err := l.Keep([]Entry{{Output{"b", count, ""}, book.Origin{Parts: []book.Part{{ID: "b", Source: fmt.Sprint(count)}}}}}); err != nil {
			t.Fatal(err)
		}
	}
	if kept := Of(path).entries; len(kept) != mostOfACell || kept[0].Count != 49 || kept[0].Parts[0].Source != "49" {
		t.Errorf("it has %+v", kept)
	}
}

func TestADamagedLedgerStopsNoReport(t *testing.T) {
	path, n, l := edited(t)
	rng, lost := rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		data := append([]byte{}, l.written...)
		const likely = `0129-[]{}",n`
		data[rng.IntN(len(data))] = likely[rng.IntN(len(likely))]
		if rng.IntN(8) == 0 {
			data = data[:rng.IntN(len(data))]
		}
		if err := os.WriteFile(l.path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		marks := Of(path).Marks(n)
		if lost += 1 - len(marks); marks[n.Cells[0]] != "" {
			t.Fatalf("%s marks a cell with no output", data)
		}
	}
	if lost == 0 || lost == 1000 {
		t.Errorf("%d of the damaged ledgers lost the mark", lost)
	}
}
