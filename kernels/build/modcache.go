package build

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// unsought are folders of the module cache that offer a cell nothing: downloads, Go's
// own releases, and GoNB, whose module this kernel does not fetch unless a cell writes the import.
var unsought = []string{"cache", "golang.org/toolchain", "github.com/janpfeifer/gonb"}

// cachedModules returns the latest version of each module in the module cache, apart from the workspace's own.
func (m *Module) cachedModules() []root {
	latest, versions := map[string]root{}, map[string]string{}
	_ = fs.WalkDir(os.DirFS(m.tools.GOMODCACHE), ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || !e.IsDir() {
			return nil //nolint:nilerr // what cannot be read offers no package
		}
		escaped, version, isModule := strings.Cut(name, "@")
		if slices.Contains(unsought, escaped) {
			return fs.SkipDir
		}
		if !isModule {
			return nil
		}
		if path, err := module.UnescapePath(escaped); err == nil && semver.Compare(version, versions[path]) > 0 {
			latest[path], versions[path] = root{dir: filepath.Join(m.tools.GOMODCACHE, name), path: path}, version
		}
		return fs.SkipDir
	})
	for _, o := range m.members() {
		delete(latest, o.file.Module.Mod.Path)
	}
	return slices.SortedFunc(maps.Values(latest), func(a, b root) int { return strings.Compare(a.path, b.path) })
}

// search returns the path of a package with a name and all the symbols, or "". As
// for goimports, the path need only hint at the name: package yaml may lie in go-yaml.v2.
func (c *catalogue) search(roots []root, name string, symbols []string) string {
	hinted := slices.DeleteFunc(c.candidates(roots), func(p candidate) bool {
		end := path.Base(path.Dir(p.path)) + "/" + path.Base(p.path)
		return !strings.Contains(strings.ToLower(strings.ReplaceAll(end, "-", "")), strings.ToLower(name))
	})
	slices.SortStableFunc(hinted, byRank)
	for _, p := range hinted {
		if p.declaredName() == name && c.exports(p, symbols) == len(symbols) {
			return p.path
		}
	}
	return ""
}

// declaredName passes over the generators that may lie among a package's files.
func (c candidate) declaredName() string {
	for source := range c.sources() {
		if name := packageName(source); name != "main" {
			return name
		}
	}
	return ""
}
