package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestAStockGoNBIsNotAskedForWhatItLacks(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", "")
	for name, code := range map[string]string{"plain.ipynb": "x := 1", "who.ipynb": "%who"} {
		text, _ := json.Marshal(code)
		if err := os.WriteFile(name, []byte(`{"nbformat": 4, "cells": [{"cell_type": "code", "source": `+string(text)+`}]}`), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const refusal, warning, absent = "plain cannot run on a stock GoNB: cell 1 has statements and no %%", "warning: who: cell 1 has %who", "no gonb on PATH"
	for line, want := range map[string][2]string{
		"run plain.ipynb":              {"", refusal},
		"check who.ipynb plain.ipynb":  {"", refusal},
		"report who.ipynb plain.ipynb": {"", refusal},
		"run who.ipynb":                {warning, absent},
		"open plain.ipynb":             {"warning: plain: cell 1 has statements", absent},
	} {
		var stderr strings.Builder
		cmd := rootCommand()
		cmd.SetArgs(append(strings.Fields(line), "--kernel", "gonb"))
		cmd.SetErr(&stderr)
		if err := cmd.Execute(); err == nil || !strings.Contains(err.Error(), want[1]) || !strings.HasPrefix(stderr.String(), want[0]) {
			t.Errorf("%s gave %v, after %q; want %q", line, err, &stderr, want)
		}
	}
}
