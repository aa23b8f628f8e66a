package build

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/neurolab-go/neurolab/internal/cache"
)

// A Package is a compiled package.
type Package struct {
	ImportPath, Name, Dir string
	// Export is its archive in Go's build cache, under a name made from its content.
	Export string
	Deps   []string
	// Files are the names of the Go files that it was compiled from.
	Files []string
	// Folders are those whose files a person can edit, and Sum is their digest.
	// The standard library and the module cache have none.
	Folders []string
	Sum     string
}

// An index is the packages that go list has described in one context.
type index struct {
	context  string
	mu       sync.Mutex
	packages map[string]Package
}

const indexLimit = 32 << 20

// Packages returns, up to date and by path, the packages that imports need.
// The error of an import that cannot be had is a [*ToolError].
func (m *Module) Packages(ctx context.Context, imports []string) (map[string]Package, error) {
	if err := m.useLibrary(); err != nil {
		return nil, err
	}
	imports = append(slices.DeleteFunc(slices.Clone(imports), func(p string) bool { return p == "C" }), "runtime")
	x := m.loadIndex()
	if known, ok := x.closure(imports); ok && current(known) {
		return known, nil
	}
	listed, missing, err := m.list(ctx, imports)
	if len(missing) > 0 && m.AutoGet {
		m.ahead.stop() // it reads go.mod
		if err = m.Pin(); err == nil {
			_, err = m.Go(ctx, append([]string{"get", "--"}, missing...)...)
		}
		if x = m.loadIndex(); err == nil {
			listed, _, err = m.list(ctx, imports)
		}
	} else if len(missing) > 0 {
		err = &ToolError{fmt.Sprintf("no module provides package %s; run %%autoget to let cells fetch it", strings.Join(missing, ", "))}
	}
	if err != nil {
		return nil, err
	}
	x.add(listed)
	return listed, nil
}

func (m *Module) loadIndex() *index {
	context := m.context()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.index != nil && m.index.context == context {
		return m.index
	}
	m.index = &index{context: context, packages: map[string]Package{}}
	var stored map[string]Package
	if data, err := os.ReadFile(m.index.path()); err == nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&stored) == nil {
		maps.Copy(m.index.packages, stored)
	}
	return m.index
}

func (x *index) path() string {
	dir, err := cache.Dir("packages")
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "v2-"+x.context)
}

// save is for the next kernel. If it fails, that one asks go list again.
func (x *index) save() {
	var data bytes.Buffer
	if path := x.path(); path != "" && gob.NewEncoder(&data).Encode(x.packages) == nil && cache.Write(path, data.Bytes(), 0o600) == nil {
		cache.Trim(filepath.Dir(path), indexLimit)
	}
}

func (x *index) closure(imports []string) (map[string]Package, bool) {
	x.mu.Lock()
	defer x.mu.Unlock()
	all := map[string]Package{}
	for _, path := range imports {
		for _, needed := range append([]string{path}, x.packages[path].Deps...) {
			p, ok := x.packages[needed]
			if !ok {
				return nil, false
			}
			all[needed] = p
		}
	}
	return all, true
}

// add also drops whatever was compiled against a package that has changed.
func (x *index) add(listed map[string]Package) {
	x.mu.Lock()
	defer x.mu.Unlock()
	maps.DeleteFunc(x.packages, func(path string, p Package) bool {
		_, replaced := listed[path]
		return !replaced && slices.ContainsFunc(p.Deps, func(dep string) bool {
			fresh, ok := listed[dep]
			return ok && fresh.Export != x.packages[dep].Export
		})
	})
	maps.Copy(x.packages, listed)
	x.save()
}

func current(packages map[string]Package) bool {
	for _, p := range packages {
		if _, err := os.Stat(p.Export); p.Export != "" && err != nil {
			return false
		}
		if sum, _ := digest(p.Folders); sum != p.Sum {
			return false
		}
	}
	return true
}

// digest sums up the files in some folders, and returns the time of the latest
// change. An edit can keep a file's size and time, so source is read, and of
// other files, which may be large, the time of the last change of status is taken too.
func digest(folders []string) (sum string, latest time.Time) {
	h := sha256.New()
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		fmt.Fprintln(h, folder, err)
		for _, e := range entries {
			path := filepath.Join(folder, e.Name())
			info, err := os.Stat(path)
			if err != nil || strings.HasSuffix(path, "_test.go") {
				continue
			}
			if fmt.Fprintln(h, e.Name()); info.IsDir() {
				continue
			}
			if info.ModTime().After(latest) {
				latest = info.ModTime()
			}
			if ext := filepath.Ext(path); ext == ".go" || ext == ".s" {
				source, _ := os.ReadFile(path) // an unreadable file differs from any readable one
				h.Write(source)
			} else {
				var status unix.Stat_t
				_ = unix.Stat(path, &status) // it has just been seen
				fmt.Fprintln(h, info.Size(), info.ModTime().UnixNano(), status.Ino, status.Ctim)
			}
		}
	}
	return string(h.Sum(nil)), latest
}

// list asks the go command, which compiles what is out of date. It also returns
// the imports that no module provides.
func (m *Module) list(ctx context.Context, imports []string) (listed map[string]Package, missing []string, err error) {
	start := time.Now()
	out, err := m.Go(ctx, slices.Concat([]string{"list", "-e", "-export", "-deps", "-json=ImportPath,Name,Dir,Export,Deps,Standard,GoFiles,CgoFiles,EmbedFiles,Error", "--"}, imports)...)
	if err != nil {
		return nil, nil, err
	}
	listed = map[string]Package{}
	var failures []string
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p struct {
			Package
			Standard                      bool
			GoFiles, CgoFiles, EmbedFiles []string
			Error                         *struct{ Err string }
		}
		if err := decoder.Decode(&p); err != nil {
			return nil, nil, fmt.Errorf("reading go list's output: %w", err)
		}
		if p.Error != nil {
			if failures = append(failures, p.Error.Err); p.Dir == "" && m.fetchable(p.ImportPath) {
				missing = append(missing, p.ImportPath)
			}
			continue
		}
		if !p.Standard && !strings.HasPrefix(p.Dir, m.tools.GOMODCACHE+string(filepath.Separator)) {
			p.Folders = folders(p.Dir, p.EmbedFiles)
		}
		p.Files = slices.Concat(p.GoFiles, p.CgoFiles)
		var changed time.Time
		if p.Sum, changed = digest(p.Folders); changed.After(start) && changed.Before(time.Now()) {
			p.Sum = "edited during the build"
		}
		listed[p.ImportPath] = p.Package
	}
	if failures != nil {
		return nil, missing, &ToolError{strings.Join(failures, "\n")}
	}
	return listed, nil, nil
}

// fetchable reports whether a path could belong to a module that is not here.
// A misspelt package of the library is not looked for on the network.
func (m *Module) fetchable(path string) bool {
	host, _, _ := strings.Cut(path, "/")
	return strings.Contains(host, ".") && !slices.ContainsFunc(m.members(), func(o member) bool {
		return strings.HasPrefix(path+"/", o.file.Module.Mod.Path+"/")
	})
}

func folders(dir string, embedded []string) []string {
	all := []string{dir}
	for _, file := range embedded {
		for sub := filepath.Dir(file); sub != "."; sub = filepath.Dir(sub) {
			all = append(all, filepath.Join(dir, sub))
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
