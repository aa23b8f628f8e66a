package source

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"io"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// A Call is what a running program knows of a call to memo.Do.
type Call struct {
	// Functions has the one to be called, and then all that its values hold.
	Functions []Function
	// Types are those that its values are made of.
	Types []reflect.Type
	// Inputs are the kinds of the values that are listed after it.
	Inputs []reflect.Kind
	// Watched says that every use of a file or of the environment will be heard of.
	Watched bool
	// Unseeded says that one of its values is, as [Unseeded] has it.
	Unseeded bool
}

// Key is the same for two calls that have the same [Needs].
func (c Call) Key() string {
	var b strings.Builder
	for _, f := range c.Functions {
		fmt.Fprintf(&b, "%p %s.%s %t\n", f.node, f.path, f.name, f.told)
	}
	for _, t := range c.Types {
		fmt.Fprintf(&b, "%p ", t)
	}
	return b.String() + fmt.Sprint(c.Inputs, c.Unseeded)
}

// Needs are what a call's result can depend on, besides the values that it has.
type Needs struct {
	Reach
	// Variables are the package-level ones whose values it needs too.
	Variables []string
}

// members has some names that are used from each package, by path.
type members map[string][]string

var qualifiedName = regexp.MustCompile(`([\w./-]+)\.([\pL\pN_]+)`)

// Needs follows the code of a call. The error names, as a noun, something that it depends on and that cannot be seen.
func (p *Program) Needs(c Call) (Needs, error) {
	used := members{}
	for _, t := range c.Types {
		// The name of an instance has those of its type arguments in it.
		for _, m := range qualifiedName.FindAllStringSubmatch(t.PkgPath()+"."+t.Name(), -1) {
			used[m[1]] = append(used[m[1]], m[2])
		}
	}
	var nodes []ast.Node
	for _, f := range c.Functions {
		if f.node != nil {
			nodes = append(nodes, f.node)
		} else if used[f.path] = append(used[f.path], f.name); unseen(f.path, f.name, c.Watched) != nil {
			return Needs{}, unseen(f.path, f.name, c.Watched)
		}
	}
	seen := func(name string) bool { return Inside().Variable(name) != nil }
	listed := p.listed(c)
	r := p.reach(nodes, used["main"], func(name string) bool { return seen(name) || listed.hasVariable(name) })
	delete(used, "main")
	for _, n := range r.nodes {
		told := slices.ContainsFunc(c.Functions, func(f Function) bool { return f.node == n && f.told })
		err := cmp.Or(p.unseenPackages(n, used, c.Watched), p.unseenVariables(n, listed, func(id *ast.Ident) bool {
			return p.global(id) && seen(id.Name) || !p.global(id) && told
		}))
		if f, declared := n.(*ast.FuncDecl); err != nil && declared {
			return Needs{}, fmt.Errorf("%w, in %s", err, f.Name.Name)
		} else if err != nil {
			return Needs{}, err
		}
	}
	r.imports = slices.AppendSeq(r.imports, maps.Keys(used))
	variables := slices.DeleteFunc(slices.Clone(r.variables), func(name string) bool { return !seen(name) })
	slices.Sort(variables)
	return Needs{r, variables}, cmp.Or(p.draws(r, c.Unseeded), p.setsPackage(r), p.followPackages(used, c))
}

// unseenPackages adds what a node uses of other packages, and fails if any of that reads the world outside.
func (p *Program) unseenPackages(n ast.Node, used members, watched bool) (err error) {
	p.names(n, func(e ast.Expr) bool {
		pkg, member := p.qualifier(e)
		if id, ok := e.(*ast.Ident); ok && id.IsExported() && id.Obj == nil && p.top[id.Name] == nil && p.imports["."] != nil {
			pkg, member = ".", id.Name
		}
		if pkg == "" {
			return true
		}
		for _, path := range p.pathsOf(pkg) {
			if used[path] = append(used[path], member); p.imports[pkg] != nil && folderOf(p.editable(), path) == "" {
				err = cmp.Or(err, unseen(path, member, watched))
			}
		}
		return true
	})
	return err
}

// editable returns the folder of each module that is not in the module cache, by path.
func (p *Program) editable() map[string]string {
	p.once.Do(func() {
		if p.folders == nil {
			p.folders = p.modules(io.Discard)
		}
	})
	return p.folders
}

// library matches our own packages, which keep no state, and tell package access of the files that they use.
var library = regexp.MustCompile(`^github\.com/neurolab-go/neurolab/(neuro|datasets|plotting|notebooks|kernels|internal)(/|$)`)

// followPackages goes on into the user's own packages, whose variables cannot be seen.
func (p *Program) followPackages(used members, c Call) error {
	followed := map[string]int{}
	for again := true; again; {
		again = false
		for _, path := range slices.Sorted(maps.Keys(used)) {
			names, dir := slices.Compact(slices.Sorted(slices.Values(used[path]))), folderOf(p.editable(), path)
			if dir == "" || library.MatchString(path) || followed[path] == len(names) {
				continue
			}
			followed[path], again = len(names), true
			own, err := load(dir, "", false)
			if err != nil {
				return fmt.Errorf("package %s, which cannot be read (%w)", path, err)
			}
			own.folders = p.editable()
			r := own.reach(nil, names, func(string) bool { return true })
			for _, name := range r.variables {
				if !own.steady(name, token.IsExported(name)) {
					return fmt.Errorf("the variable %s of package %s, whose value cannot be seen (pass it as an argument instead)", name, path)
				}
			}
			if err := own.draws(r, c.Unseeded); err != nil {
				return fmt.Errorf("%w, in package %s", err, path)
			}
			for _, n := range r.nodes {
				if err := own.unseenPackages(n, used, c.Watched); err != nil {
					return fmt.Errorf("%w, in package %s", err, path)
				}
			}
		}
	}
	return nil
}

// setsPackage fails if the program sets a variable of another package, which the call may read.
func (p *Program) setsPackage(r Reach) error {
	for _, n := range p.Executed().nodes {
		for u := range uses(n) {
			pkg, member := p.qualifier(u.parent(0))
			if pkg == u.name.Name && u.written() && slices.ContainsFunc(p.pathsOf(pkg), func(path string) bool { return slices.Contains(r.imports, path) }) {
				return errors.New(pkg + "." + member + ", which a cell sets (pass its value as an argument instead)")
			}
		}
	}
	return nil
}
