package workspace

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab"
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
	// Essences has the [essence] of each of those that is a notebook, by its SHA-256.
	Essences map[string]string `json:"essences,omitempty"`
}

// A file is one that is laid out, under a name with forward slashes.
type file struct {
	name string
	data []byte
}

// Prepare lays out the shipped notebooks and the manual for someone who works in dir, unless that is in a clone.
func Prepare(dir string) (notices []string, err error) {
	if Clone(dir) != "" {
		return nil, nil
	}
	var files []file
	for _, name := range All() {
		n, err := Original(name)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name + ".ipynb", n.Data})
	}
	err = fs.WalkDir(neurolab.Manual, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return err
		}
		data, err := neurolab.Manual.ReadFile(name)
		files = append(files, file{name, data})
		return err
	})
	if err != nil {
		return nil, err
	}
	return layOut(Folder(dir), files)
}

// layOut puts files in a folder, and returns what the user should be told.
// It replaces only files that it wrote itself and that have not changed since.
// Where the user has changed one and there is a newer version, that goes beside it.
func layOut(folder string, files []file) (notices []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, fmt.Errorf("laying out the notebooks: %w", err)
	}
	m, err := readManifest(folder)
	if err != nil {
		return nil, err
	}
	for _, f := range files {
		name, fresh := f.name, sum(f.data)
		placed, err := m.place(folder, name, f.data)
		if err == nil && !placed && m.Files[name] != fresh {
			beside := strings.TrimSuffix(name, filepath.Ext(name)) + ".new" + filepath.Ext(name)
			if placed, err = m.place(folder, beside, f.data); placed {
				m.Files[name] = fresh
				notices = append(notices, fmt.Sprintf("Your %s is kept as it is. This release's version is beside it, as %s.", name, beside))
			}
		}
		if err != nil {
			return nil, fmt.Errorf("laying out %s: %w", name, err)
		}
	}
	sums := slices.Collect(maps.Values(m.Files))
	maps.DeleteFunc(m.Essences, func(sum, essence string) bool { return essence == "" || !slices.Contains(sums, sum) })
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return nil, err
	}
	return notices, cache.Write(filepath.Join(folder, manifestName), data, 0o666)
}

// place writes a file unless that would lose a change, and reports whether the file now holds data.
func (m manifest) place(folder, name string, data []byte) (bool, error) {
	path := filepath.Join(folder, name)
	old, err := os.ReadFile(path)
	m.Essences[sum(data)] = essence(data)
	is := func(laidOut string) bool {
		return sum(old) == laidOut || m.Essences[laidOut] != "" && m.Essences[laidOut] == essence(old)
	}
	switch {
	case err == nil && is(sum(data)):
	case err == nil && !is(m.Files[name]):
		return false, nil
	case err == nil || errors.Is(err, fs.ErrNotExist):
		err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), cache.Write(path, data, 0o666))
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
	if m.Version = manifestVersion; m.Essences == nil {
		m.Essences = map[string]string{}
	}
	maps.Copy(m.Essences, firstRelease)
	return m, nil
}

func sum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
