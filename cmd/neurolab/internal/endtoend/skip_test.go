package endtoend

import (
	"os"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func TestARunSkipsWhatIsTaggedAndKeepsWhatItDoesNotKnow(t *testing.T) {
	u := newUser(t)
	write(u.path("mine.ipynb"), []byte(`{"nbformat": 4, "nbformat_minor": 9, "metadata": {}, "cells": [
		{"cell_type": "code", "source": "var n = 1"},
		{"cell_type": "code", "source": "var n = 2\n%%\nfmt.Print(\"skipped\")", "metadata": {"tags": ["skip-execution"]}, "execution_count": 7,
			"outputs": [{"output_type": "stream", "name": "stdout", "text": "from long ago"}]},
		{"cell_type": "quiz", "metadata": {}, "ask": "why"},
		{"cell_type": "code", "source": "%%\nfmt.Print(n)"}]}`))
	stdout, stderr, err := u.try(install(), "run", "mine.ipynb", "-o", "out.ipynb")
	if err != nil || stdout != "1" || !strings.Contains(stderr, "warning: code cell 2 is tagged skip-execution") {
		t.Fatalf("it printed %q and %q, %v", stdout, stderr, err)
	}
	data := must(os.ReadFile(u.path("out.ipynb")))
	saved := must(ipynb.Parse(data))
	if c := saved.Cells[1]; len(c.Outputs) > 0 || c.Number() != 0 || saved.Language() != "go" || !strings.Contains(string(data), `"ask": "why"`) {
		t.Errorf("it saved\n%s", data)
	}
	text := string(must(os.ReadFile(u.path(strings.TrimSpace(u.neurolab("report", "mine.ipynb", "--format", "md"))))))
	if strings.Contains(text, "long ago") || !strings.Contains(text, "This cell was not run.") {
		t.Errorf("the report is\n%s", text)
	}
}
