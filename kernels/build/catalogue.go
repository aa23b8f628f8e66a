package build

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/module"
)

// A catalogue finds packages by name, from folders alone. goimports does the
// same, but takes longer than a stored cell may, and can ask the module proxy.
type catalogue struct {
	context string
	// fixed has the listing of each root that cannot change.
	fixed map[root][]candidate
	// declared has, for the folders of those roots, whether each declares the symbols that have been sought there.
	declared map[string]map[string]bool
	resolved map[string]string
}

// A root is a folder of packages, and the import path of its top.
type root struct {
	dir, path string
	editable  bool
}

// A candidate is the folder of one package.
type candidate root

func (c candidate) name() string {
	name := path.Base(c.path)
	if _, major, _ := module.SplitPathVersion(c.path); major != "" {
		name = path.Base(strings.TrimSuffix(c.path, major))
	}
	return strings.TrimPrefix(name, "go-")
}

// The tiers, in order of preference.
const (
	own      = iota // the standard library and the workspace
	required        // the modules that the workspace requires
	indirect        // those that they require
)

func (m *Module) tiers() [3][]root {
	tiers := [3][]root{{{dir: filepath.Join(m.tools.GOROOT, "src")}}}
	for _, o := range m.members() {
		tiers[own] = append(tiers[own], root{o.dir, o.file.Module.Mod.Path, true})
		for _, r := range o.file.Require {
			tier := required
			if r.Indirect && o.dir != m.Dir { // go get marks what a cell has fetched as indirect
				tier = indirect
			}
			if escaped, err := module.EscapePath(r.Mod.Path); err == nil {
				tiers[tier] = append(tiers[tier], root{dir: filepath.Join(m.tools.GOMODCACHE, escaped+"@"+r.Mod.Version), path: r.Mod.Path})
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
		m.catalogue = &catalogue{fixed: map[root][]candidate{}, declared: map[string]map[string]bool{}}
	}
	if m.catalogue.context != context {
		m.catalogue = &catalogue{context, m.catalogue.fixed, m.catalogue.declared, map[string]string{}}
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
		case isSource(name):
			found = append(found, candidate{filepath.Join(r.dir, path.Dir(name)), path.Join(r.path, path.Dir(name)), r.editable})
		}
		return nil
	})
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.path, b.path) })
	return slices.Compact(found)
}

// rivalled are the packages at the top of the standard library whose names well-known modules take
// too, as in errors.Wrap. The rest are taken on trust, since to read syscall or runtime takes 30 ms.
var rivalled = []string{"cmp", "errors", "log", "maps", "slices"}

// Resolver returns a function that finds the package with a given name that
// exports given symbols. If the workspace and what it requires have none, it
// looks in the module cache. Where none exports them all, it takes the one that
// has most, so that the compiler names the symbol that is wrong.
func (m *Module) Resolver() func(name string, symbols []string) string {
	_ = m.useLibrary() // the build reports what is wrong with go.work
	c, tiers, cached := m.currentCatalogue(), m.tiers(), sync.OnceValue(m.cachedModules)
	return func(name string, symbols []string) string {
		m.mu.Lock()
		defer m.mu.Unlock()
		unexported := slices.ContainsFunc(symbols, func(s string) bool { return !token.IsExported(s) })
		if unexported && c.named(tiers[own][:1], name) == nil {
			return "" // a variable that is not declared, more likely than a package
		}
		symbols = slices.Compact(slices.Sorted(slices.Values(symbols)))
		key := name + " " + strings.Join(symbols, " ")
		if path, ok := c.resolved[key]; ok {
			return path
		}
		best, most := "", -1
		for tier, roots := range tiers {
			named := c.named(roots, name)
			for _, candidate := range named {
				found := len(symbols)
				if len(named) > 1 || candidate.path != name || tier != own || slices.Contains(rivalled, name) {
					found = c.exports(candidate, symbols)
				}
				if found == len(symbols) {
					c.resolved[key] = candidate.path
					return candidate.path
				}
				if found > most && (tier == own || found > 0) {
					best, most = candidate.path, found
				}
			}
		}
		if len(symbols) > 0 && !unexported {
			if path := c.search(cached(), name, symbols); path != "" {
				c.resolved[key] = path
				return path
			}
		}
		return best
	}
}

// named returns the packages whose folders have a name, best first.
func (c *catalogue) named(roots []root, name string) (named []candidate) {
	for _, p := range c.candidates(roots) {
		if p.name() == name {
			named = append(named, p)
		}
	}
	slices.SortStableFunc(named, byRank)
	return named
}

// byRank puts the shorter path first, as goimports does: math/rand before crypto/rand.
func byRank(a, b candidate) int { return cmp.Compare(len(a.path), len(b.path)) }

// exports counts the symbols that a package declares.
func (c *catalogue) exports(p candidate, symbols []string) (count int) {
	declared := c.declared[p.dir]
	if declared == nil {
		if declared = map[string]bool{}; !p.editable {
			c.declared[p.dir] = declared
		}
	}
	sought := slices.DeleteFunc(slices.Clone(symbols), func(s string) bool {
		_, known := declared[s]
		return known
	})
	missing := p.lacks(sought)
	for _, s := range sought {
		declared[s] = !slices.Contains(missing, s)
	}
	for _, s := range symbols {
		if declared[s] {
			count++
		}
	}
	return count
}

// lacks returns the symbols that the package does not declare.
func (c candidate) lacks(symbols []string) []string {
	if len(symbols) == 0 {
		return nil
	}
	missing := slices.Clone(symbols)
	var read [][]byte
	// Most symbols are functions, which show without parsing.
	for source := range c.sources() {
		if packageName(source) == "main" {
			continue
		}
		missing = slices.DeleteFunc(missing, func(s string) bool {
			return bytes.Contains(source, []byte("\nfunc "+s+"(")) || bytes.Contains(source, []byte("\nfunc "+s+"["))
		})
		if read = append(read, source); len(missing) == 0 {
			return nil
		}
	}
	for _, source := range read {
		if slices.ContainsFunc(missing, func(s string) bool { return bytes.Contains(source, []byte(s)) }) {
			file, _ := parser.ParseFile(token.NewFileSet(), "", source, 0) // what parses is enough
			missing = slices.DeleteFunc(missing, func(s string) bool { return declares(file, s) })
		}
	}
	return missing
}

// sources yields the package's files that can be read, apart from tests.
func (c candidate) sources() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		entries, _ := os.ReadDir(c.dir) // a folder that has gone declares nothing
		for _, e := range entries {
			if !isSource(e.Name()) {
				continue
			}
			if source, err := os.ReadFile(filepath.Join(c.dir, e.Name())); err == nil && !yield(source) {
				return
			}
		}
	}
}

func isSource(name string) bool {
	return strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go")
}

func packageName(source []byte) string {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly) // a broken one has no name
	return file.Name.Name
}

func declares(file *ast.File, symbol string) bool {
	return file.Scope != nil && file.Scope.Lookup(symbol) != nil //nolint:staticcheck // a file's own names need no type checker
}

// PackagePaths returns, by name, the packages of the standard library, the workspace and what that requires
// directly. Of those that share a name, a cell gets the first that has all the symbols that it uses.
func (m *Module) PackagePaths() map[string][]string {
	c, tiers, paths := m.currentCatalogue(), m.tiers(), map[string][]string{}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, roots := range tiers[:indirect] {
		for _, p := range slices.SortedStableFunc(slices.Values(c.candidates(roots)), byRank) {
			if name := p.name(); token.IsIdentifier(name) && name != moduleName && !slices.Contains(paths[name], p.path) {
				paths[name] = append(paths[name], p.path)
			}
		}
	}
	return paths
}

// PackageNames returns the first of [Module.PackagePaths] for each name.
func (m *Module) PackageNames() map[string]string {
	names := map[string]string{}
	for name, paths := range m.PackagePaths() {
		names[name] = paths[0]
	}
	return names
}
