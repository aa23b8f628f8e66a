package source

import (
	"errors"
	"go/ast"
	"reflect"
	"regexp"
	"slices"
)

// gonum's distributions draw from the unseeded generator wherever their source is nil.
var (
	distributions = regexp.MustCompile(`^gonum\.org/v1/gonum/stat/(dist|sample)\w+$`)
	drawing       = regexp.MustCompile(`^(Rand\w*|Sample\w*|Take|Perm\w*|Matrix|LatinHypercube|Importance|Rejection|WithoutReplacement)$`)
)

// Unseeded reports whether a struct is one of gonum's distributions with no source.
func Unseeded(v reflect.Value) bool {
	if !distributions.MatchString(v.Type().PkgPath()) {
		return false
	}
	src := v.FieldByNameFunc(func(name string) bool { return name == "Src" || name == "src" })
	return src.IsValid() && src.IsZero()
}

// draws fails if some code draws from a distribution, and makes or holds one with no source.
func (p *Program) draws(r Reach, holds bool) error {
	var draws, makes, sets bool
	ofGonum := func(e ast.Node) bool {
		pkg, _ := p.qualifier(e)
		return slices.ContainsFunc(p.imports[pkg], distributions.MatchString)
	}
	named := func(e ast.Expr, name string) bool { id, ok := e.(*ast.Ident); return ok && id.Name == name }
	isNil := func(e ast.Expr) bool { return named(e, "nil") }
	for _, node := range r.nodes {
		for n := range ast.Preorder(node) {
			switch n := n.(type) {
			case *ast.SelectorExpr:
				pkg, _ := p.qualifier(n)
				draws = draws || drawing.MatchString(n.Sel.Name) && (pkg == "" || ofGonum(n))
				sets = sets || n.Sel.Name == "Src"
				makes = makes || ofGonum(n) && (n.Sel.Name == "UnitNormal" || n.Sel.Name == "UnitUniform")
			case *ast.CallExpr:
				makes = makes || ofGonum(n.Fun) && len(n.Args) > 0 && isNil(n.Args[len(n.Args)-1])
			case *ast.CompositeLit:
				makes = makes || ofGonum(n.Type) && !slices.ContainsFunc(n.Elts, func(e ast.Expr) bool {
					pair, keyed := e.(*ast.KeyValueExpr)
					return keyed && named(pair.Key, "Src") && !isNil(pair.Value) || !keyed && !isNil(n.Elts[len(n.Elts)-1])
				})
			}
		}
	}
	if draws && (makes || holds) && !sets {
		return errors.New("a generator with no seed, through a distribution that has no Src (give it one, such as neuro.Rand(seed))")
	}
	return nil
}
