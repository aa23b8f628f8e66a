package notebook

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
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
	// remade is the line, if any, at which a plain cell makes the variable again.
	remade int
}

// IsText reports whether the parameter is a string.
func (p Parameter) IsText() bool { return types.Identical(p.kind, types.Typ[types.String]) }

// IsList reports whether the parameter is a slice or an array.
func (p Parameter) IsList() bool { return p.element() != p.kind }

// HoldsText reports whether the parameter is a string of any type, or a list of such.
func (p Parameter) HoldsText() bool {
	return types.Identical(p.element().Underlying(), types.Typ[types.String])
}

func (p Parameter) element() types.Type {
	switch list := p.kind.Underlying().(type) {
	case *types.Slice:
		return list.Elem()
	case *types.Array:
		return list.Elem()
	}
	return p.kind
}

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
	split, err := cells.SplitPlain(string(c.Source))
	files := token.NewFileSet()
	file, parseErr := syntax.Parse(files, "", split.Go, parser.SkipObjectResolution)
	if err != nil || parseErr != nil {
		return nil
	}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	// Imports are not loaded, so a parameter that needs one has no type here.
	_, _ = (&types.Config{Error: func(error) {}}).Check("main", files, []*ast.File{file}, info)
	offset := func(pos token.Pos) int {
		at := files.PositionFor(pos, false)
		return len(strings.Join(append(slices.Clone(split.Lines[:split.Line(at.Line)-1]), ""), "\n")) + at.Column - 1
	}
	var all []Parameter
	for _, s := range specsOf(file, split.Plain) {
		for j, name := range s.Names {
			if i := slices.IndexFunc(all, func(p Parameter) bool { return p.Name == name.Name }); i >= 0 && split.Plain {
				all[i].remade = split.Line(files.PositionFor(name.Pos(), false).Line)
				continue
			}
			p := Parameter{Name: name.Name, cell: c, typed: s.Type != nil}
			switch {
			case len(s.Values) == len(s.Names):
				p.from, p.to = offset(s.Values[j].Pos()), offset(s.Values[j].End())
			case len(s.Names) == 1 && p.typed:
				p.from, p.to = offset(s.End()), offset(s.End())
			default:
				continue
			}
			if o := info.Defs[name]; o != nil && p.Name != "_" {
				p.kind, p.Value = types.Default(o.Type()), string(c.Source[p.from:p.to])
				all = append(all, p)
			}
		}
	}
	// A plain cell's Go has its constants before all its statements.
	slices.SortStableFunc(all, func(a, b Parameter) int { return cmp.Compare(a.from, b.from) })
	return all
}

// specsOf returns what gives later cells a variable or a constant, with each := written as a var.
func specsOf(file *ast.File, plain bool) (specs []*ast.ValueSpec) {
	for _, decl := range file.Decls {
		ast.Inspect(decl, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				return plain && source.IsMain(n)
			case *ast.BlockStmt:
				main, _ := decl.(*ast.FuncDecl)
				return main != nil && n == main.Body
			case *ast.GenDecl, *ast.DeclStmt:
				return true
			case *ast.ValueSpec:
				specs = append(specs, n)
			case *ast.AssignStmt:
				s := &ast.ValueSpec{Values: n.Rhs}
				for _, left := range n.Lhs {
					if name, ok := left.(*ast.Ident); ok && n.Tok == token.DEFINE {
						s.Names = append(s.Names, name)
					}
				}
				specs = append(specs, s)
			}
			return false
		})
	}
	return specs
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
	if p.remade > 0 {
		return fmt.Errorf("parameter %s: line %d of its cell makes it again, which could undo the setting; give that variable another name", name, p.remade)
	}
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
	if _, err := strconv.ParseFloat(digits, 64); err == nil && t.Info()&types.IsInteger != 0 {
		// 1e6 and 3.0 are whole numbers, as in Go. A float64 would round a long one.
		if exact, ok := new(big.Rat).SetString(digits); ok && exact.IsInt() {
			digits = exact.Num().String()
		}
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
