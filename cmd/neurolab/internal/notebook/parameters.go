package notebook

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Parameter is a variable or constant in a cell tagged "parameters".
type Parameter struct {
	Name string
	// Value is its initialiser, as Go.
	Value string

	cell  *ipynb.Cell
	kind  types.Type
	typed bool
	// The initialiser runs between these offsets in the cell, or would go at them.
	from, to int
}

// IsText reports whether the parameter is a string.
func (p Parameter) IsText() bool { return types.Identical(p.kind, types.Typ[types.String]) }

// Parameters returns the notebook's parameters, in order.
func Parameters(n *ipynb.Notebook) []Parameter {
	var all []Parameter
	for _, c := range n.Cells {
		if c.Type == "code" && c.Tagged("parameters") {
			all = append(all, parametersOf(c)...)
		}
	}
	return all
}

// parametersOf finds none in a cell that does not parse, which running it will explain.
func parametersOf(c *ipynb.Cell) []Parameter {
	c.Source = ipynb.Text(strings.ReplaceAll(string(c.Source), "\r\n", "\n"))
	split, err := cells.Split(string(c.Source))
	files := token.NewFileSet()
	file, parseErr := parser.ParseFile(files, "", split.Go, parser.SkipObjectResolution)
	if err != nil || parseErr != nil {
		return nil
	}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	// Imports are not loaded, so a parameter that needs one has no type here.
	_, _ = (&types.Config{Error: func(error) {}}).Check("main", files, []*ast.File{file}, info)
	offset := func(pos token.Pos) int {
		at := files.PositionFor(pos, false)
		return len(strings.Join(append(slices.Clone(split.Lines[:at.Line-2]), ""), "\n")) + at.Column - 1
	}
	var all []Parameter
	for _, decl := range file.Decls {
		g, _ := decl.(*ast.GenDecl)
		for i := 0; g != nil && i < len(g.Specs); i++ {
			s, _ := g.Specs[i].(*ast.ValueSpec)
			for j := 0; s != nil && j < len(s.Names); j++ {
				p := Parameter{Name: s.Names[j].Name, cell: c, typed: s.Type != nil, kind: types.Typ[types.Invalid]}
				switch {
				case len(s.Values) == len(s.Names):
					p.from, p.to = offset(s.Values[j].Pos()), offset(s.Values[j].End())
				case len(s.Names) == 1 && p.typed:
					p.from, p.to = offset(s.End()), offset(s.End())
				default:
					continue
				}
				if o := info.Defs[s.Names[j]]; o != nil && p.Name != "_" {
					p.kind, p.Value = types.Default(o.Type()), string(c.Source[p.from:p.to])
					all = append(all, p)
				}
			}
		}
	}
	return all
}

// Set rewrites a parameter's initialiser. The text is read as a value of the
// parameter's type, never as code; a list is separated by commas.
func Set(n *ipynb.Notebook, name, text string) error {
	all := Parameters(n)
	i := slices.IndexFunc(all, func(p Parameter) bool { return p.Name == name })
	if i < 0 {
		return UnknownParameter(name, all)
	}
	p := all[i]
	value, err := literal(p.kind, text)
	if err != nil {
		return fmt.Errorf("parameter %s: %w", name, err)
	}
	// A bare literal would give the variable another type.
	if basic, ok := p.kind.Underlying().(*types.Basic); ok && !p.typed &&
		(p.kind != basic || !slices.Contains([]types.BasicKind{types.Int, types.Float64, types.String, types.Bool}, basic.Kind())) {
		value = typeName(p.kind) + "(" + value + ")"
	}
	if p.from == p.to {
		value = " = " + value
	}
	p.cell.Source = p.cell.Source[:p.from] + ipynb.Text(value) + p.cell.Source[p.to:]
	return nil
}

// UnknownParameter returns the error for a name that is not among some parameters.
func UnknownParameter(name string, known []Parameter) error {
	if len(known) == 0 {
		return fmt.Errorf("there is no parameter %q: no cell tagged \"parameters\" declares any", name)
	}
	var names []string
	for _, p := range known {
		if !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	return fmt.Errorf("there is no parameter %q: there are %s", name, strings.Join(names, ", "))
}

func typeName(t types.Type) string {
	return types.TypeString(t, func(*types.Package) string { return "" })
}

func literal(t types.Type, text string) (string, error) {
	switch u := t.Underlying().(type) {
	case *types.Slice:
		return list(t, u.Elem(), -1, text)
	case *types.Array:
		return list(t, u.Elem(), int(u.Len()), text)
	case *types.Basic:
		if u.Info()&(types.IsString|types.IsBoolean|types.IsInteger|types.IsFloat) != 0 {
			return scalar(u, text)
		}
	}
	return "", errors.New("only a number, a string, a bool or a list of these can be set, and its declaration must show which it is")
}

func list(t, element types.Type, length int, text string) (string, error) {
	var items []string
	if strings.TrimSpace(text) != "" {
		items = strings.Split(text, ",")
	}
	if length >= 0 && len(items) != length {
		return "", fmt.Errorf("it takes %d values separated by commas, not %q", length, text)
	}
	for i, item := range items {
		var err error
		if items[i], err = literal(element, strings.TrimSpace(item)); err != nil {
			return "", err
		}
	}
	return typeName(t) + "{" + strings.Join(items, ", ") + "}", nil
}

func scalar(t *types.Basic, text string) (string, error) {
	if t.Info()&types.IsString != 0 {
		return strconv.Quote(text), nil
	}
	bits := 8 * int(types.SizesFor("gc", "amd64").Sizeof(t))
	digits := strings.ReplaceAll(strings.TrimSpace(text), "_", "")
	number, notNumber := strconv.ParseFloat(digits, 64)
	if notNumber == nil && strings.ContainsAny(digits, "eE") && number == math.Trunc(number) && t.Info()&types.IsInteger != 0 {
		digits = strconv.FormatFloat(number, 'f', 0, 64) // 1e6 is a whole number
	}
	var wanted string
	switch info := t.Info(); {
	case info&types.IsBoolean != 0:
		if v, err := strconv.ParseBool(digits); err == nil {
			return strconv.FormatBool(v), nil
		}
		wanted = "true or false"
	case info&types.IsUnsigned != 0:
		if v, err := strconv.ParseUint(digits, 10, bits); err == nil {
			return strconv.FormatUint(v, 10), nil
		}
		wanted = "a whole number from 0 up"
	case info&types.IsInteger != 0:
		if v, err := strconv.ParseInt(digits, 10, bits); err == nil {
			return strconv.FormatInt(v, 10), nil
		}
		wanted = "a whole number"
	default:
		if v, err := strconv.ParseFloat(digits, bits); err == nil && !math.IsNaN(v) && !math.IsInf(v, 0) {
			if digits = strconv.FormatFloat(v, 'g', -1, bits); !strings.ContainsAny(digits, ".e") {
				digits += ".0"
			}
			return digits, nil
		}
		wanted = "a finite number"
	}
	return "", fmt.Errorf("it takes %s (%v), not %q", wanted, t, text)
}
