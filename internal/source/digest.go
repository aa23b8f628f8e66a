package source

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/modfile"
)

// ErrEdited is returned when a package has changed since the cell was built,
// so that its source no longer says what the cell runs.
var ErrEdited = errors.New("a package was edited while the cell ran")

// Digest sums up the code in a reach, with that of every package that it
// imports, and the versions of the rest.
func (p *Program) Digest(r Reach) ([]byte, error) {
	h := sha256.New()
	fmt.Fprintln(h, runtime.Version(), runtime.GOARCH, os.Getenv("GODEBUG"))
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "-tags" || s.Key == "-ldflags" {
				fmt.Fprintln(h, s)
			}
		}
	}
	var code []string
	for _, n := range r.nodes {
		code = append(code, p.Code(n))
	}
	slices.Sort(code)
	fmt.Fprintf(h, "%q\n", code)

	for _, root := range p.roots {
		for _, path := range embedded(p.Dir, string(p.text[p.files.File(root.FileStart)])) {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(h, "%s %x\n", strings.TrimPrefix(path, p.Dir), sha256.Sum256(data))
		}
	}
	modules := p.modules(h)
	seen := map[string][]byte{}
	for queue := slices.Clone(r.imports); len(queue) > 0; queue = queue[1:] {
		if _, done := seen[queue[0]]; done {
			continue
		}
		sum, imports, err := p.digestPackage(folderOf(modules, queue[0]))
		if err != nil {
			return nil, err
		}
		seen[queue[0]], queue = sum, append(queue, imports...)
	}
	for _, path := range slices.Sorted(maps.Keys(seen)) {
		fmt.Fprintf(h, "%s %x\n", path, seen[path])
	}
	return h.Sum(nil), nil
}

// modules returns the folder of each module that can be edited, by path, and
// writes the versions that they require of the others.
func (p *Program) modules(versions io.Writer) map[string]string {
	folders := map[string]string{}
	var pins []string
	var add func(base, dir string)
	replace := func(base string, all []*modfile.Replace) {
		for _, r := range all {
			if r.New.Version == "" {
				add(base, r.New.Path)
			} else {
				pins = append(pins, r.Old.String()+" => "+r.New.String())
			}
		}
	}
	add = func(base, dir string) {
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(base, dir)
		}
		text, _ := os.ReadFile(filepath.Join(dir, "go.mod")) // the build has read what it needs of these
		f, err := modfile.Parse("go.mod", text, nil)
		if err != nil || f.Module == nil || folders[f.Module.Mod.Path] != "" {
			return
		}
		folders[f.Module.Mod.Path] = dir
		for _, r := range f.Require {
			pins = append(pins, r.Mod.String())
		}
		replace(dir, f.Replace)
	}
	text, _ := os.ReadFile(filepath.Join(p.Dir, "go.work"))
	if work, err := modfile.ParseWork("go.work", text, nil); err == nil {
		for _, use := range work.Use {
			add(p.Dir, use.Path)
		}
		replace(p.Dir, work.Replace)
	}
	add(p.Dir, ".")
	slices.Sort(pins)
	fmt.Fprintln(versions, slices.Compact(pins))
	return folders
}

// folderOf returns "" for a package that cannot be edited.
func folderOf(modules map[string]string, path string) string {
	for prefix := path; prefix != "." && prefix != "/"; prefix = filepath.Dir(prefix) {
		if dir, ok := modules[prefix]; ok {
			return filepath.Join(dir, path[len(prefix):])
		}
	}
	return ""
}

// digestPackage sums up a package's source, and the files below it if it embeds any.
func (p *Program) digestPackage(dir string) (sum []byte, imports []string, err error) {
	if dir == "" {
		return nil, nil, nil
	}
	h := sha256.New()
	read := func(path string) ([]byte, error) {
		text, err := os.ReadFile(path)
		if info, statErr := os.Stat(path); statErr == nil && info.ModTime().After(p.written) && info.ModTime().Before(time.Now()) {
			return nil, ErrEdited
		}
		fmt.Fprintln(h, strings.TrimPrefix(path, dir), len(text))
		h.Write(text)
		return text, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // what a rewritten program calls is in no folder
		return nil, nil, err
	}
	for _, e := range entries {
		name := e.Name()
		if !slices.Contains([]string{".go", ".s", ".c", ".h"}, filepath.Ext(name)) || strings.HasSuffix(name, "_test.go") || name[0] == '.' {
			continue
		}
		text, err := read(filepath.Join(dir, name))
		if err != nil {
			return nil, nil, err
		}
		if file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly); err == nil {
			for _, spec := range file.Imports {
				path, _ := strconv.Unquote(spec.Path.Value) // it has parsed
				imports = append(imports, path)
			}
		}
		for _, path := range embedded(dir, string(text)) {
			if _, err := read(path); err != nil {
				return nil, nil, err
			}
		}
	}
	return h.Sum(nil), imports, nil
}

var (
	embedLine    = regexp.MustCompile(`(?m)^[ \t]*//go:embed[ \t](.*)`)
	embedPattern = regexp.MustCompile("\"[^\"]*\"|`[^`]*`|\\S+")
)

// embedded returns the files that a source file's go:embed lines name.
func embedded(dir, text string) []string {
	var files []string
	root := os.DirFS(dir)
	for _, line := range embedLine.FindAllStringSubmatch(text, -1) {
		for _, pattern := range embedPattern.FindAllString(line[1], -1) {
			matches, _ := fs.Glob(root, strings.TrimPrefix(strings.Trim(pattern, "\"`"), "all:")) // it has compiled
			for _, match := range matches {
				_ = fs.WalkDir(root, match, func(name string, e fs.DirEntry, err error) error {
					if err == nil && !e.IsDir() {
						files = append(files, filepath.Join(dir, name))
					}
					return err
				})
			}
		}
	}
	return files
}
