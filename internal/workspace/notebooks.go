package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/neurolab-go/neurolab"
)

// A Notebook is a notebook's file, read.
type Notebook struct {
	// Name is the file's name without its extension.
	Name string
	// Path is absolute, or "" for the command's own copy.
	Path string
	Data []byte
}

// Start is the name of the notebook for a new user. Unlike those of [Shipped], it does not run on a stock GoNB.
const Start = "00-start"

// All returns the names of the notebooks that come with the command, in order.
func All() []string { return append([]string{Start}, Shipped()...) }

// Shipped returns all but [Start]: the notebooks that a command takes when it is given none.
func Shipped() []string {
	files, _ := fs.Glob(neurolab.Source, "notebooks/0[1-8]-*.ipynb") // the pattern is well formed
	var names []string
	for _, file := range files {
		if name := strings.TrimSuffix(path.Base(file), ".ipynb"); !strings.ContainsAny(name, ". ") && !strings.Contains(name, "-Copy") {
			names = append(names, name)
		}
	}
	return names
}

// Original returns the command's own copy of a shipped notebook.
func Original(name string) (Notebook, error) {
	data, err := neurolab.Source.ReadFile("notebooks/" + name + ".ipynb")
	return Notebook{Name: name, Data: data}, err
}

// Folder returns the folder of notebooks for someone who works in dir.
// It need not exist yet.
func Folder(dir string) string {
	if clone := Clone(dir); clone != "" {
		return filepath.Join(clone, "notebooks")
	}
	if _, err := os.Stat(filepath.Join(dir, manifestName)); err == nil {
		return dir
	}
	return filepath.Join(dir, "notebooks")
}

// Find reads the notebook that a path or a short name means, from dir. A short
// name means the copy in the workspace, with the user's changes, if there is one.
func Find(dir, name string) (Notebook, error) {
	file := name
	if !filepath.IsAbs(file) {
		file = filepath.Join(dir, name)
	}
	if info, err := os.Stat(file); err == nil && !info.IsDir() && filepath.Ext(file) == ".ipynb" {
		return read(file)
	}
	var short []string
	for _, full := range All() {
		number, word, _ := strings.Cut(full, "-")
		short = append(short, word)
		if name != full && name != word && name != number && "0"+name != number && name != full+".ipynb" {
			continue
		}
		// The release had only 01 to 06, so any other short name may be that of a user's own notebook.
		if name != full && (number < "01" || number > "06") {
			if n, ok := readFirst(file+".ipynb", filepath.Join(Folder(dir), name+".ipynb")); ok {
				return n, nil
			}
		}
		n, err := read(filepath.Join(Folder(dir), full+".ipynb"))
		if errors.Is(err, fs.ErrNotExist) {
			return Original(full)
		}
		return n, err
	}
	if n, ok := readFirst(file+".ipynb", filepath.Join(Folder(dir), name+".ipynb"), file); ok {
		return n, nil
	}
	return Notebook{}, fmt.Errorf("there is no notebook %q: give the path of an .ipynb file, or one of %s", name, strings.Join(short, ", "))
}

func readFirst(files ...string) (Notebook, bool) {
	for _, file := range files {
		if n, err := read(file); err == nil {
			return n, true
		}
	}
	return Notebook{}, false
}

func read(file string) (Notebook, error) {
	data, err := os.ReadFile(file)
	return Notebook{Name: strings.TrimSuffix(filepath.Base(file), ".ipynb"), Path: file, Data: data}, err
}
