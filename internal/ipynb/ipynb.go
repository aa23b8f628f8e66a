// Package ipynb reads and writes saved Jupyter notebooks, in nbformat 4.
package ipynb

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// EnvPath names the variable in which Jupyter's server gives a kernel its notebook's path.
const EnvPath = "JPY_SESSION_NAME"

// A Notebook is the content of an .ipynb file. Metadata passes through as it is,
// and so do the keys, cells and outputs that a later minor version of the format adds.
type Notebook struct {
	Cells    []*Cell     `json:"cells"`
	Metadata wire.Bundle `json:"metadata"`
	Format   int         `json:"nbformat"`
	Minor    int         `json:"nbformat_minor"`

	unknown wire.Bundle
}

// A Cell is "code", "markdown" or "raw", if it is [Cell.Known].
type Cell struct {
	Attachments map[string]wire.Bundle `json:"attachments,omitzero"`
	Type        string                 `json:"cell_type"`
	// Count is a number or null in a code cell, and absent from others.
	Count    json.RawMessage `json:"execution_count,omitempty"`
	ID       string          `json:"id,omitempty"`
	Metadata wire.Bundle     `json:"metadata"`
	Outputs  []*Output       `json:"outputs,omitzero"`
	Source   Text            `json:"source"`

	unknown wire.Bundle
}

// An Output is a "stream", "display_data", "execute_result" or "error", if it is [Output.Known].
type Output struct {
	Type     string          `json:"output_type"`
	Name     string          `json:"name,omitempty"`
	Text     *Text           `json:"text,omitempty"`
	Data     wire.Bundle     `json:"data,omitzero"`
	Metadata wire.Bundle     `json:"metadata,omitzero"`
	Count    json.RawMessage `json:"execution_count,omitempty"`
	*wire.Failure

	unknown wire.Bundle
}

// Text is a string that a file may hold as a list of lines.
type Text string

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Text) UnmarshalJSON(b []byte) error {
	if !bytes.HasPrefix(b, []byte("[")) {
		return json.Unmarshal(b, (*string)(t))
	}
	var lines []string
	err := json.Unmarshal(b, &lines)
	*t = Text(strings.Join(lines, ""))
	return err
}

// MarshalJSON writes lines, as Jupyter does, so that versions of a file compare well.
func (t Text) MarshalJSON() ([]byte, error) {
	return encode(slices.AppendSeq([]string{}, strings.Lines(string(t))), "")
}

// TextOf returns a bundle's text of one type, and whether it has any.
func TextOf(b wire.Bundle, mime string) (string, bool) {
	var t Text
	err := json.Unmarshal(b[mime], &t)
	return string(t), err == nil
}

// Tagged reports whether the cell has a tag.
func (c *Cell) Tagged(tag string) bool {
	var tags []string
	return json.Unmarshal(c.Metadata["tags"], &tags) == nil && slices.Contains(tags, tag)
}

// Parse reads a notebook's file.
func Parse(data []byte) (*Notebook, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("the file is empty")
	}
	for i, line := range bytes.Split(data, []byte("\n")) {
		if !utf8.Valid(line) {
			return nil, fmt.Errorf("it is not in UTF-8, as a notebook must be (see line %d); save it in that encoding", i+1)
		}
	}
	var n Notebook
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch err := n.decode(data); {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("it is not a notebook: line %d is not JSON (%w)", 1+bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n")), err)
	case errors.As(err, &mistyped):
		return nil, fmt.Errorf("it is not a notebook: it has a JSON %s where none belongs (at %q)", mistyped.Value, mistyped.Field)
	case err != nil:
		return nil, fmt.Errorf("it is not a notebook: %w", err)
	case n.Format == 0:
		return nil, errors.New("it is not a notebook: it has no nbformat")
	case n.Format != 4:
		return nil, fmt.Errorf("it is in nbformat %d, and only 4 is read; open and save it in JupyterLab", n.Format)
	}
	return &n, n.complete()
}

// complete fills in what the format requires, and checks what the rest of the program counts on.
func (n *Notebook) complete() error {
	if n.Metadata == nil {
		n.Metadata = wire.Bundle{}
	}
	n.Cells = append([]*Cell{}, n.Cells...)
	for i, c := range n.Cells {
		if c == nil || c.Type == "" || slices.Contains(c.Outputs, nil) {
			return fmt.Errorf("cell %d has no cell_type, or has an output that is null", i+1)
		}
		if c.Metadata == nil {
			c.Metadata = wire.Bundle{}
		}
		if c.Type == "code" && c.Outputs == nil {
			c.Outputs = []*Output{}
		}
		if c.Type == "code" && c.Count == nil {
			c.Count = []byte("null")
		}
	}
	return nil
}

// Encode returns the notebook's file.
func (n *Notebook) Encode() ([]byte, error) { return encode(n, " ") }

func encode[T any](v T, indent string) ([]byte, error) {
	var b bytes.Buffer
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	e.SetIndent("", indent)
	err := e.Encode(v)
	return b.Bytes(), err
}

// Language returns the language of the notebook's kernel, or else of the one
// that last ran it, or "" if it names neither.
func (n *Notebook) Language() string {
	var spec struct{ Language string }
	var info struct{ Name string }
	// Having none is allowed.
	_ = json.Unmarshal(n.Metadata["kernelspec"], &spec)
	_ = json.Unmarshal(n.Metadata["language_info"], &info)
	return strings.ToLower(cmp.Or(spec.Language, info.Name))
}

// RawFormat returns the MIME type of the only export that a raw cell is for, or "" if it is for all.
func (c *Cell) RawFormat() string {
	// nbformat names the first key, and JupyterLab writes the second.
	format, _ := TextOf(c.Metadata, "format")
	mime, _ := TextOf(c.Metadata, "raw_mimetype")
	return strings.ToLower(strings.TrimSpace(cmp.Or(format, mime)))
}
