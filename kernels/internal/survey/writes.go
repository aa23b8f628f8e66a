package survey

import (
	"go/ast"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

var (
	// writing matches what in the standard library, or in our own ground, changes a file, or runs a program that might.
	writing = regexp.MustCompile(`^(os\.(Create\w*|OpenFile|OpenRoot|WriteFile|Remove\w*|Rename|Mkdir\w*|Truncate|Link|Symlink|Ch(mod|own|times)|CopyFS|StartProcess)` +
		`|io/ioutil\.(WriteFile|Temp\w+)|os/exec\.(Command\w*|Cmd)|syscall\.(Open|Creat|Unlink|Rename|Mkdir|Exec|ForkExec)` +
		`|github\.com/neurolab-go/neurolab/internal/cache\.(Write|Stream))$`)
	// housekeeping matches our packages that write only to the cache, or to the kernel.
	housekeeping = regexp.MustCompile(`^github\.com/neurolab-go/neurolab/(internal/\w+|kernels/display|notebooks/memo|plotting/live)$`)
)

// A function has a name, "path.Name" or for a method ".Name", and those that it mentions.
type function struct {
	name     string
	mentions []string
}

// Writes reports whether code can write a file, given the members of packages
// that it names, as "path.Name", and all the names that it selects.
func (s *Survey) Writes(members, selected []string) bool {
	var paths []string
	for _, m := range members {
		if writing.MatchString(m) {
			return true
		}
		paths = append(paths, m[:strings.LastIndexByte(m, '.')])
	}
	packages, err := s.Packages(slices.Compact(slices.Sorted(slices.Values(paths))))
	if err != nil {
		return true
	}
	var functions []function
	for _, p := range packages {
		if surveyed(p) && slices.ContainsFunc(append([]string{p.ImportPath}, p.Deps...), func(dep string) bool { return s.touchesFiles(packages[dep]) }) {
			functions = append(functions, s.functionsOf(p)...)
		}
	}
	writers := map[string]bool{}
	writes := func(name string) bool { return writers[name] || writing.MatchString(name) }
	for size := -1; size != len(writers); {
		size = len(writers)
		for _, f := range functions {
			if !writers[f.name] && slices.ContainsFunc(f.mentions, writes) {
				writers[f.name] = true
			}
		}
	}
	return slices.ContainsFunc(members, writes) || slices.ContainsFunc(selected, func(name string) bool { return writers["."+name] })
}

func surveyed(p build.Package) bool {
	host, _, _ := strings.Cut(p.ImportPath, "/")
	return (strings.Contains(host, ".") || p.Folders != nil) && !housekeeping.MatchString(p.ImportPath)
}

// touchesFiles spares most packages from being parsed.
func (s *Survey) touchesFiles(p build.Package) bool {
	if s.touches == nil {
		s.touches = map[string]bool{}
	}
	if _, known := s.touches[p.Export]; !known {
		s.touches[p.Export] = surveyed(p) && parse(p, `"os"`, `"os/exec"`, `"io/ioutil"`, `"syscall"`, `/internal/cache"`) != nil
	}
	return s.touches[p.Export]
}

func (s *Survey) functionsOf(p build.Package) []function {
	if known, ok := s.functions[p.Export]; ok {
		return known
	}
	var all []function
	for _, file := range parse(p, "func") {
		imports := map[string]string{}
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value) // it has compiled
			if imports[cells.LikelyName(path)] = path; spec.Name != nil {
				imports[spec.Name.Name] = path
			}
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil {
				name := "." + f.Name.Name
				if f.Recv == nil {
					name = p.ImportPath + name
				}
				all = append(all, function{name, mentions(f.Body, p.ImportPath, imports)})
			}
		}
	}
	if s.functions == nil {
		s.functions = map[string][]function{}
	}
	s.functions[p.Export] = all
	return all
}

func mentions(body ast.Node, own string, imports map[string]string) []string {
	var names []string
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			names = append(names, own+"."+n.Name)
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok && imports[x.Name] != "" {
				names = append(names, imports[x.Name]+"."+n.Sel.Name)
			} else {
				names = append(names, "."+n.Sel.Name)
				ast.Inspect(n.X, visit)
			}
			return false
		}
		return true
	}
	ast.Inspect(body, visit)
	slices.Sort(names)
	return slices.Compact(names)
}
