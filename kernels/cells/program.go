package cells

import (
	"cmp"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// A Program is one Go file that holds every remembered declaration.
// Its text does not depend on which cells they came from.
type Program struct {
	Source  string
	Imports []string
	places  []Place
}

// A Resolver returns the path of a package with this name that exports these
// symbols, or "" if it knows of none.
type Resolver func(name string, symbols []string) string

// Compose returns the program for a cell that has been merged into m. It has
// the imports that it uses and no others; resolve finds those that no cell wrote.
func (m Memory) Compose(p Parsed, resolve Resolver) *Program {
	var imports, inits, rest []Declaration
	for _, d := range m.declarations {
		switch {
		case d.Kind == token.IMPORT:
			imports = append(imports, d)
		case d.Kind == token.FUNC && (d.Keys[0] == "init" || strings.HasPrefix(d.Keys[0], "init_")):
			inits = append(inits, d)
		default:
			rest = append(rest, d)
		}
	}
	slices.SortStableFunc(inits, func(a, b Declaration) int { return cmp.Compare(a.Keys[0], b.Keys[0]) })
	main := Declaration{text: "func main() {}"}
	if p.main != nil {
		main = *p.main
	}
	rest = append(slices.Concat(rest, inits), main)

	program := &Program{places: []Place{{}}}
	var b strings.Builder
	b.WriteString(header)
	for _, d := range slices.Concat(neededImports(imports, rest, resolve), rest) {
		if d.Kind == token.IMPORT {
			program.Imports = append(program.Imports, d.Path)
		}
		text, line := d.text, d.line
		if d.grouped {
			text, line = d.Kind.String()+" (\n"+text+"\n)", line-1
		}
		// The blank line keeps a comment from attaching to the next declaration.
		b.WriteString(text + "\n\n")
		for i := range strings.Count(text, "\n") + 2 {
			program.places = append(program.places, Place{Cell: d.cell, Line: line + i})
		}
	}
	program.Source = b.String()
	slices.Sort(program.Imports)
	program.Imports = slices.Compact(program.Imports)
	return program
}

func neededImports(written, code []Declaration, resolve Resolver) []Declaration {
	uses := Uses{}
	embeds := false
	for _, d := range code {
		for name, symbols := range d.uses {
			uses[name] = append(uses[name], symbols...)
		}
		embeds = embeds || strings.Contains(d.text, "//go:embed ")
	}
	for _, d := range code {
		for _, key := range d.Keys {
			delete(uses, key)
		}
	}
	var needed []Declaration
	// Of two imports with one name in one cell, the later counts.
	for _, d := range slices.Backward(written) {
		if key := d.Keys[0]; uses[key] != nil || strings.Contains(key, "~") {
			needed = append(needed, d)
			delete(uses, key)
		}
	}
	add := func(name, path string) {
		needed = append(needed, Declaration{Kind: token.IMPORT, Path: path, text: fmt.Sprintf("import %s %q", name, path)})
	}
	for _, name := range slices.Sorted(maps.Keys(uses)) {
		if path := resolve(name, uses[name]); path != "" {
			add(name, path)
		}
	}
	if embeds {
		add("_", "embed")
	}
	slices.SortStableFunc(needed, func(a, b Declaration) int { return cmp.Compare(a.Path, b.Path) })
	return needed
}

// Place returns where a line of the program was written.
func (p *Program) Place(line int) Place {
	if line < 1 || line > len(p.places) {
		return Place{}
	}
	return p.places[line-1]
}
