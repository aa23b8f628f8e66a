// Package saved follows the file of the notebook that a kernel serves. It only ever reads it.
package saved

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// A File is a notebook that may be saved again at any time.
type File struct {
	path string
	// last is how it was when it was last read, and nil if it was missing.
	last   fs.FileInfo
	looked bool
}

// At returns the file that Jupyter's server names. An older server gives a path
// from its own root, but starts the kernel in the notebook's folder, dir.
func At(name, dir string) *File {
	if !filepath.IsAbs(name) && name != "" {
		name = filepath.Join(dir, filepath.Base(name))
	}
	return &File{path: name}
}

// Lasting returns the path, or "" where no output will be saved: in a console, or a file that is read-only.
func (f *File) Lasting() string {
	if info, err := os.Stat(f.path); !strings.HasSuffix(f.path, ".ipynb") || err == nil && info.Mode().Perm()&0o222 == 0 {
		return ""
	}
	return f.path
}

// A Notebook is what a kernel wants of the file.
type Notebook struct {
	// Cells has the code cells that are not blank.
	Cells   []Cell
	Autorun bool
}

// A Cell is a code cell.
type Cell struct {
	// ID is "" if the file gives none, or one that an earlier cell has.
	ID, Source string
	// Number counts the code cells from 1, and Count is the execution count, or 0.
	Number, Count int
	// Shows is set if it has an output that has no mark.
	Shows       bool
	Fingerprint string
	// Old says why that is out of date all the same, if another cell's note does.
	Old string
}

// Changed returns the notebook if the file has changed since the last call, or why it cannot be read. Otherwise both are nil.
func (f *File) Changed() (*Notebook, error) {
	if !strings.HasSuffix(f.path, ".ipynb") { // a console has a name too
		return nil, nil
	}
	info, err := os.Stat(f.path)
	last, looked := f.last, f.looked
	f.last, f.looked = info, true
	switch {
	case looked && info == nil && last == nil:
		return nil, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is not there; if it has been renamed or moved, shut its kernel down and start it again", filepath.Base(f.path))
	case err != nil:
		return nil, err
	case last != nil && os.SameFile(info, last) && info.Size() == last.Size() && info.ModTime().Equal(last.ModTime()):
		return nil, nil
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a plain file", filepath.Base(f.path))
	}
	data, err := os.ReadFile(f.path)
	if err != nil {
		return nil, err
	}
	n, err := ipynb.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(f.path), err)
	}
	return read(n), nil
}

func read(n *ipynb.Notebook) *Notebook {
	out, marks := &Notebook{Autorun: n.Settings().Autorun}, n.Marks()
	number, ids := 0, map[string]bool{}
	for _, c := range n.Cells {
		if c.Type != "code" {
			continue
		}
		if number++; strings.TrimSpace(string(c.Source)) == "" {
			continue
		}
		cell := Cell{Source: string(c.Source), Number: number, Count: c.Number()}
		if !ids[c.ID] {
			cell.ID, ids[c.ID] = c.ID, true
		}
		marked := slices.ContainsFunc(c.Outputs, func(o *ipynb.Output) bool { note, ours := o.Note(); return ours && note.Kind == ipynb.Mark })
		if !marked {
			cell.Fingerprint = c.Fingerprint()
		}
		if cell.Shows = c.Shows() && !marked; cell.Shows {
			cell.Old = strings.TrimSuffix(strings.TrimPrefix(marks[c], ipynb.MarkStart), ".")
		}
		out.Cells = append(out.Cells, cell)
	}
	return out
}
