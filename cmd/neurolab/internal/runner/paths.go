package runner

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
)

// An input is a file that a parameter has found where the command was typed, as it was before the run.
type input struct {
	setting, path string
	before        os.FileInfo
}

// locate returns the text by which the cells find a parameter's file. They run in the notebook's folder,
// and write there. What they read is looked for first in dir, where the command was typed.
func (j *Job) locate(name, text, dir string) string {
	path := filepath.Join(dir, text)
	info, err := os.Stat(path)
	if j.Dir == dir || filepath.IsAbs(text) || err != nil || info.IsDir() || notebook.Writes(j.Notebook, name) {
		return text
	}
	j.inputs = append(j.inputs, input{name + "=" + text, path, info})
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
