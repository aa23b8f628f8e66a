package plain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/value"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

const linksPrefix = Prefix + "Links_"

// LinksOf returns the name of the function that links what a kept value holds.
func LinksOf(name string) string { return linksPrefix + name }

// Nameable reports whether a program can link a need by naming it.
func Nameable(need string) bool {
	names := Names(need)
	if rest, isMethod := strings.CutPrefix(need, value.NeedsMethod); isMethod && names != nil {
		names = append(names, Name{names[0].Path, rest[strings.LastIndexByte(rest, ' ')+1:]})
	}
	if _, method, isExpression := strings.Cut(need, ")."); isExpression && strings.HasPrefix(need, value.NeedsFunc) {
		names = append(names, Name{names[0].Path, method})
	}
	return !slices.ContainsFunc(names, func(n Name) bool { return !n.Visible() })
}

// Unspelt reports whether a need has a type that package reflect cannot write as Go: an
// interface with methods and no name, or a local type that is another's argument.
func Unspelt(need string) bool {
	return strings.Contains(need, "interface { ") || strings.Contains(need, "·")
}

// Declare returns the code by which a later program has a kept value that a cell has made: a cell with the
// variable and its links, and then one for each function that it holds. The needs must be [Nameable].
func Declare(maker *cells.Cell, name, spelt string, needs []string, functions map[string]Function) []*cells.Cell {
	var (
		imports          Function
		parameters, list []string
		held             []string
	)
	for _, need := range needs {
		kind, what, _ := strings.Cut(need, " ")
		for _, n := range Names(what) {
			held = append(held, n.Name)
		}
		parameter := fmt.Sprint(Prefix, "Type", len(parameters))
		switch what = inGo(what, imports.alias); kind + " " {
		case value.NeedsType:
			parameters, list = append(parameters, parameter+" *"+what), append(list, parameter)
		case value.NeedsMethod:
			blank := strings.LastIndexByte(what, ' ')
			parameters, list = append(parameters, parameter+" *"+what[:blank]), append(list, "(*"+parameter+")."+what[blank+1:])
		case value.NeedsSentinel:
			list = append(list, "&"+what)
		default:
			list = append(list, what)
		}
	}
	code := fmt.Sprintf("\n// %s is kept from cell [%d].\nvar %[1]s %[3]s\n", name, maker.Count, inGo(spelt, imports.alias))
	if list != nil {
		code += fmt.Sprintf("func %s(%s) []interface{} { return []interface{}{%s} }\n", LinksOf(name), strings.Join(parameters, ", "), strings.Join(list, ", "))
	}
	all := []*cells.Cell{{Count: maker.Count, ID: maker.ID, Label: "what is kept of " + name, Lines: strings.Split(code, "\n")[1:], Go: imports.header() + code}}
	for i := 0; i < len(held); i++ { //nolint:intrange // the list grows
		if f, lifted := functions[held[i]]; lifted && slices.Index(held, held[i]) == i {
			// It has the lines of the cell that it was written in, for the sake of a stack trace.
			c := *f.Place.Cell
			c.ID, c.Commands, c.Plain, c.Go = maker.ID, nil, false, f.header()+"; "+f.Type+strings.Repeat("\n", f.Place.Line)+f.Method
			all, held = append(all, &c), append(held, f.Inner...)
		}
	}
	return all
}

func (f *Function) header() string {
	text := "package main"
	for _, path := range f.Imports {
		text += fmt.Sprintf("; import %s %q", Alias(path), path)
	}
	return text
}
