package build

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"
)

// A catalogue finds packages by name, from folders alone. goimports does the
// same, but takes longer than a stored cell may, and can ask the module proxy.
type catalogue struct {
	context string
	// fixed has the listing of each root that cannot change.
	fixed    map[root][]candidate
	resolved map[string]string
}

// A root is a folder of packages, and the import path of its top.
type root struct {
	dir, path string
	editable  bool
}

type candidate struct{ dir, path string }

func (c candidate) name() string {
	name := path.Base(c.path)
	if _, major, _ := module.SplitPathVersion(c.path); major != "" {
		name = path.Base(strings.TrimSuffix(c.path, major))
	}
	return strings.TrimPrefix(name, "go-")
}

// tiers returns the roots in order of preference: the standard library and the
// workspace, then the modules that the workspace requires.
func (m *Module) tiers() [2][]root {
	tiers := [2][]root{{{dir: filepath.Join(m.tools.GOROOT, "src")}}}
	for _, o := range m.members() {
		tiers[0] = append(tiers[0], root{o.dir, o.file.Module.Mod.Path, true})
		for _, r := range o.file.Require {
			// go get marks what a cell has fetched as indirect.
			if escaped, err := module.EscapePath(r.Mod.Path); err == nil && (!r.Indirect || o.dir == m.Dir) {
				tiers[1] = append(tiers[1], root{dir: filepath.Join(m.tools.GOMODCACHE, escaped+"@"+r.Mod.Version), path: r.Mod.Path})
			}
		}
	}
	return tiers
}

// currentCatalogue returns one that may be used while the module's lock is held.
func (m *Module) currentCatalogue() *catalogue {
	context := m.context()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.catalogue == nil {
		m.catalogue = &catalogue{fixed: map[root][]candidate{}}
	}
	if m.catalogue.context != context {
		m.catalogue = &catalogue{context, m.catalogue.fixed, map[string]string{}}
	}
	return m.catalogue
}

func (c *catalogue) candidates(roots []root) []candidate {
	var all []candidate
	for _, r := range roots {
		found, ok := c.fixed[r]
		if !ok {
			if found = walk(r); !r.editable && len(found) > 0 {
				c.fixed[r] = found
			}
		}
		all = append(all, found...)
	}
	return all
}

func walk(r root) []candidate {
	var found []candidate
	_ = fs.WalkDir(os.DirFS(r.dir), ".", func(name string, e fs.DirEntry, err error) error {
		hidden := []string{"internal", "vendor", "testdata", "cmd", "node_modules"}
		switch {
		case err != nil:
			return fs.SkipDir // what cannot be read offers no package
		case e.IsDir() && name != "." && (slices.Contains(hidden, e.Name()) || strings.ContainsAny(e.Name()[:1], "._")):
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go"):
			found = append(found, candidate{filepath.Join(r.dir, path.Dir(name)), path.Join(r.path, path.Dir(name))})
		}
		return nil
	})
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.path, b.path) })
	return slices.Compact(found)
}

// Resolver returns a function that finds the package with a given name that
// exports given symbols. Where none exports them all, it takes the one that has
// most, so that the compiler names the symbol that is wrong.
func (m *Module) Resolver() func(name string, symbols []string) string {
	_ = m.useLibrary() // the build reports what is wrong with go.work
	c, tiers := m.currentCatalogue(), m.tiers()
	return func(name string, symbols []string) string {
		m.mu.Lock()
		defer m.mu.Unlock()
		if slices.ContainsFunc(symbols, func(s string) bool { return !token.IsExported(s) }) && len(symbols) > 0 && !c.standard(tiers[0][0], name) {
			return "" // a variable that is not declared, more likely than a package
		}
		key := name + " " + strings.Join(slices.Compact(slices.Sorted(slices.Values(symbols))), " ")
		if path, ok := c.resolved[key]; ok {
			return path
		}
		best, most := "", -1
		for tier, roots := range tiers {
			named := slices.DeleteFunc(c.candidates(roots), func(c candidate) bool { return c.name() != name })
			slices.SortStableFunc(named, func(a, b candidate) int { return cmp.Compare(a.rank(), b.rank()) })
			for _, candidate := range named {
				found := len(symbols)
				if tier > 0 || len(named) > 1 || strings.Contains(candidate.path, "/") {
					found = candidate.exports(symbols)
				}
				if found == len(symbols) {
					c.resolved[key] = candidate.path
					return candidate.path
				}
				if found > most && (tier == 0 || found > 0) {
					best, most = candidate.path, found
				}
			}
		}
		return best
	}
}

func (c *catalogue) standard(std root, name string) bool {
	return slices.ContainsFunc(c.candidates([]root{std}), func(c candidate) bool { return c.name() == name })
}

// rank puts the shorter path first, as goimports does: math/rand before crypto/rand.
func (c candidate) rank() int { return len(c.path) }

// exports counts the symbols that the package declares.
func (c candidate) exports(symbols []string) int {
	declared := map[string]bool{}
	count := func() int {
		return len(slices.DeleteFunc(slices.Clone(symbols), func(s string) bool { return !declared[s] }))
	}
	files, _ := filepath.Glob(filepath.Join(c.dir, "*.go")) // a folder with a pattern in its name has no matches
	for _, name := range files {
		source, err := os.ReadFile(name)
		if err != nil || strings.HasSuffix(name, "_test.go") || !slices.ContainsFunc(symbols, func(s string) bool {
			return !declared[s] && strings.Contains(string(source), s)
		}) {
			continue
		}
		file, _ := parser.ParseFile(token.NewFileSet(), name, source, 0) // what parses is enough
		for _, symbol := range symbols {
			declared[symbol] = declared[symbol] || file.Name.Name != "main" && declares(file, symbol)
		}
	}
	return count()
}

func declares(file *ast.File, symbol string) bool {
	return file.Scope != nil && file.Scope.Lookup(symbol) != nil //nolint:staticcheck // a file's own names need no type checker
}

// PackageNames returns the path of each package that a cell can name with no import.
func (m *Module) PackageNames() map[string]string {
	c, names := m.currentCatalogue(), map[string]string{}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, roots := range m.tiers() {
		tier := map[string]string{}
		for _, p := range c.candidates(roots) {
			if old, ok := tier[p.name()]; token.IsIdentifier(p.name()) && (!ok || p.rank() < len(old)) {
				tier[p.name()] = p.path
			}
		}
		maps.Copy(tier, names)
		names = tier
	}
	delete(names, moduleName)
	return names
}
