package workspace

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/neurolab-go/neurolab/internal/cache"
)

const (
	manifestName    = ".neurolab.json"
	manifestVersion = 1
)

// A manifest has the SHA-256 of each file as it was laid out, which is how an
// upgrade tells an untouched notebook from the user's work.
type manifest struct {
	Version int               `json:"version"`
	Files   map[string]string `json:"files"`
}

// Prepare lays out the shipped notebooks for someone who works in dir, unless that is in a clone.
func Prepare(dir string) (notices []string, err error) {
	if Clone(dir) != "" {
		return nil, nil
	}
	var notebooks []Notebook
	for _, name := range Shipped() {
		n, err := Original(name)
		if err != nil {
			return nil, err
		}
		notebooks = append(notebooks, n)
	}
	return layOut(Folder(dir), notebooks)
}

// layOut puts notebooks in a folder, and returns what the user should be told.
// It replaces only files that it wrote itself and that have not changed since.
// Where the user has changed one and there is a newer version, that goes beside it.
func layOut(folder string, notebooks []Notebook) (notices []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, fmt.Errorf("laying out the notebooks: %w", err)
	}
	m, err := readManifest(folder)
	if err != nil {
		return nil, err
	}
	for _, n := range notebooks {
		name, fresh := n.Name+".ipynb", sum(n.Data)
		placed, err := m.place(folder, name, n.Data)
		if err == nil && !placed && m.Files[name] != fresh {
			beside := n.Name + ".new.ipynb"
			if placed, err = m.place(folder, beside, n.Data); placed {
				m.Files[name] = fresh
				notices = append(notices, fmt.Sprintf("Your %s is kept as it is. This release's version is beside it, as %s.", name, beside))
			}
		}
		if err != nil {
			return nil, fmt.Errorf("laying out %s: %w", name, err)
		}
	}
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return nil, err
	}
	return notices, cache.Write(filepath.Join(folder, manifestName), data, 0o644)
}

// place writes a file unless that would lose a change, and reports whether the file now holds data.
func (m manifest) place(folder, name string, data []byte) (bool, error) {
	path := filepath.Join(folder, name)
	old, err := os.ReadFile(path)
	switch {
	case err == nil && sum(old) == sum(data):
	case err == nil && sum(old) != m.Files[name]:
		return false, nil
	case err == nil || errors.Is(err, fs.ErrNotExist):
		err = cache.Write(path, data, 0o644)
	}
	m.Files[name] = sum(data)
	return err == nil, err
}

func readManifest(folder string) (manifest, error) {
	var m manifest
	data, _ := os.ReadFile(filepath.Join(folder, manifestName))
	// With none, or a damaged one, every file counts as the user's.
	if json.Unmarshal(data, &m) != nil || m.Files == nil {
		m.Files = map[string]string{}
	}
	if m.Version > manifestVersion {
		return m, fmt.Errorf("%s was laid out by a later neurolab (workspace version %d; this one knows %d): upgrade it", folder, m.Version, manifestVersion)
	}
	m.Version = manifestVersion
	return m, nil
}

func sum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
