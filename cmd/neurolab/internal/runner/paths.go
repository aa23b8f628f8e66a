package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
)

// An input is a file that a parameter has found where the command was typed, as it was before the run.
type input struct {
	setting, path string
	before        os.FileInfo
}

// locate returns the text by which the cells find a parameter's files. They run in the notebook's folder,
// and write there. What they read is looked for first in dir, where the command was typed.
func (j *Job) locate(p notebook.Parameter, text, dir string) string {
	if j.Dir == dir || !p.HoldsText() {
		return text
	}
	use, items := notebook.UseOf(j.Notebook, p.Name), []string{text}
	if p.IsList() {
		items = strings.Split(text, ",")
	}
	for i, item := range items {
		if p.IsList() {
			item = strings.TrimSpace(item)
		}
		path := filepath.Join(dir, item)
		info, err := os.Stat(path)
		// A plain text that names a file is taken for it, though nothing shows that it is read.
		guessed := err == nil && use == notebook.Unknown && p.IsText() && !info.IsDir()
		if item == "" || filepath.IsAbs(item) || err != nil || use != notebook.Input && !guessed {
			continue
		}
		if items[i] = j.seenFromCells(path); guessed {
			j.guesses = append(j.guesses, fmt.Sprintf("-p %s=%s names a file here, so the cells are given %s", p.Name, item, items[i]))
		}
		if !info.IsDir() {
			j.inputs = append(j.inputs, input{p.Name + "=" + item, path, info})
		}
	}
	return strings.Join(items, ",")
}

func (j *Job) seenFromCells(path string) string {
	if from, err := filepath.EvalSymlinks(j.Dir); err == nil {
		if relative, err := filepath.Rel(from, path); err == nil {
			return relative
		}
	}
	return path
}

// overwritten describes each file that was taken for an input, and that the run has changed.
func (j *Job) overwritten() (all []string) {
	for _, in := range j.inputs {
		if now, err := os.Stat(in.path); err != nil || !now.ModTime().Equal(in.before.ModTime()) || now.Size() != in.before.Size() {
			all = append(all, fmt.Sprintf("-p %s was taken for an input, and the run has changed %s; an absolute path leaves no doubt", in.setting, in.path))
		}
	}
	return all
}
