package report_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"image"
	"image/png"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	renderer "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

var (
	textFormats = []report.Format{report.HTML, report.Markdown}
	allFormats  = []report.Format{report.HTML, report.Markdown, report.PDF}
)

func markdown(source string) *ipynb.Cell {
	return &ipynb.Cell{Type: "markdown", Source: ipynb.Text(source)}
}

// showing returns a code cell with one output, from pairs of a type and a text.
func showing(pairs ...string) *ipynb.Cell {
	texts := map[string]string{}
	for pair := range slices.Chunk(pairs, 2) {
		texts[pair[0]] = pair[1]
	}
	return &ipynb.Cell{Type: "code", Source: "show()", Outputs: []*ipynb.Output{{Type: "display_data", Data: wire.TextBundle(texts)}}}
}

func tagged(c *ipynb.Cell, tags ...string) *ipynb.Cell {
	c.Metadata = wire.Bundle{"tags": must(json.Marshal(tags))}
	return c
}

// cellsIn reads cells as a file has them.
func cellsIn(list string) []*ipynb.Cell {
	return must(ipynb.Parse([]byte(`{"nbformat": 4, "nbformat_minor": 9, "cells": [` + list + `]}`))).Cells
}

// square returns a PNG, in base64.
func square(side int) string {
	var b bytes.Buffer
	if err := png.Encode(&b, image.NewGray(image.Rect(0, 0, side, side))); err != nil {
		panic(err)
	}
	return base64.StdEncoding.EncodeToString(b.Bytes())
}

// An exported report has as its text the file, or a PDF's words.
type exported struct {
	format     report.Format
	path, text string
	warnings   []string
}

func export(t *testing.T, format report.Format, cells ...*ipynb.Cell) exported {
	t.Helper()
	return exportWith(t, report.Writer{Format: format}, report.Report{Notebook: &ipynb.Notebook{Cells: cells}})
}

func exportWith(t *testing.T, w report.Writer, r report.Report) exported {
	t.Helper()
	e := exported{format: w.Format}
	w.Dir, r.Name, r.Dir = t.TempDir(), "mine", t.TempDir()
	w.Warn = func(message string) { e.warnings = append(e.warnings, message) }
	if w.Format == report.PDF {
		_, err := exec.LookPath("pdftotext")
		browsertest.Need(t, err)
		browsertest.Need(t, w.Prepare())
	}
	var err error
	if e.path, err = w.Write(t.Context(), r); err != nil {
		t.Fatal(err)
	}
	if e.text = string(must(os.ReadFile(e.path))); w.Format == report.PDF {
		e.text = string(must(exec.Command("pdftotext", "-layout", e.path, "-").Output()))
	}
	return e
}

// page returns an HTML or Markdown report as a browser has it.
func (e exported) page() *html.Node {
	markup := e.text
	if e.format == report.Markdown {
		var b strings.Builder
		if err := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(renderer.WithUnsafe())).Convert([]byte(e.text), &b); err != nil {
			panic(err)
		}
		markup = b.String()
	}
	return must(html.Parse(strings.NewReader(markup)))
}

// words returns what a reader sees.
func (e exported) words() string {
	if e.format == report.PDF {
		return strings.Join(strings.Fields(e.text), " ")
	}
	var b strings.Builder
	for n := range e.page().Descendants() {
		if n.Type == html.TextNode && n.Parent.Data != "script" && n.Parent.Data != "style" {
			b.WriteString(n.Data)
		}
	}
	return b.String()
}

// values returns one attribute of each element of a kind.
func (e exported) values(element, key string) []string {
	var values []string
	for n := range e.page().Descendants() {
		for _, a := range n.Attr {
			if n.Data == element && a.Key == key {
				values = append(values, a.Val)
			}
		}
	}
	return values
}

func (e exported) shows(t *testing.T, texts ...string) {
	t.Helper()
	words := e.words()
	for _, text := range texts {
		if !strings.Contains(words, text) {
			t.Errorf("the %s report lacks %q:\n%.2000s", e.format, text, words)
		}
	}
}

func (e exported) hides(t *testing.T, texts ...string) {
	t.Helper()
	words := e.words()
	for _, text := range texts {
		if strings.Contains(words, text) {
			t.Errorf("the %s report has %q:\n%.2000s", e.format, text, words)
		}
	}
}

// warns expects exactly one warning for each text.
func (e exported) warns(t *testing.T, texts ...string) {
	t.Helper()
	if !slices.EqualFunc(e.warnings, texts, strings.Contains) {
		t.Errorf("the %s report warns %q, want %q", e.format, e.warnings, texts)
	}
}
