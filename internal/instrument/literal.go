package instrument

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
)

// A literal is an initialiser that has only numbers, strings and bools in it.
type literal struct {
	// form is the initialiser as Go, with zeros for its values, and given the variable's type, if that is written.
	form, given string
	// words are its values, as package support reads them.
	words []string
	// plain says that it names no type but the predeclared ones.
	plain bool
}

// Form returns the ith initialiser of a declaration with zeros for its values,
// if it is a literal that [Rewrite] can take out. Two with the same form make the same program.
func Form(spec *ast.ValueSpec, i int) (string, bool) {
	l, ok := literalOf(spec, i)
	return l.form, ok
}

func literalOf(spec *ast.ValueSpec, i int) (literal, bool) {
	if len(spec.Values) != len(spec.Names) {
		return literal{}, false
	}
	l := literal{plain: true}
	var ok bool
	if spec.Type != nil {
		if l.given, ok = l.takeType(spec.Type); !ok {
			return l, false
		}
	}
	l.form, ok = l.take(spec.Values[i], spec.Type != nil)
	return l, ok
}

// takeType returns a type's text. It refuses one that does not fix the kind of its values.
func (l *literal) takeType(e ast.Expr) (string, bool) {
	switch e := e.(type) {
	case *ast.Ident:
		l.plain = l.plain && basic(e)
		return e.Name, e.Name != "any" && !strings.HasPrefix(e.Name, "complex")
	case *ast.SelectorExpr:
		pkg, ok := l.takeType(e.X)
		return pkg + "." + e.Sel.Name, ok
	case *ast.StarExpr:
		elem, ok := l.takeType(e.X)
		return "*" + elem, ok
	case *ast.ArrayType:
		elem, ok := l.takeType(e.Elt)
		switch length := e.Len.(type) {
		case nil:
			return "[]" + elem, ok
		case *ast.BasicLit:
			return "[" + length.Value + "]" + elem, ok
		case *ast.Ellipsis:
			return "[...]" + elem, ok
		}
	}
	return "", false
}

func basic(id *ast.Ident) bool { return id.Obj == nil && source.Basic(id.Name) }

// take adds an expression's values to the words, and returns its form.
// Where the type is given, all numbers have one form.
func (l *literal) take(e ast.Expr, typed bool) (string, bool) {
	switch e := e.(type) {
	case *ast.CompositeLit:
		return l.composite(e)
	case *ast.CallExpr:
		to, ok := e.Fun.(*ast.Ident)
		if !ok || len(e.Args) != 1 || !basic(to) && (to.Obj == nil || to.Obj.Kind != ast.Typ) || to.Name == "string" {
			return "", false
		}
		name, fixed := l.takeType(to)
		form, ok := l.scalar(e.Args[0], true)
		return name + "(" + form + ")", ok && fixed
	case *ast.UnaryExpr:
		if inner, ok := e.X.(*ast.CompositeLit); ok && e.Op == token.AND {
			form, ok := l.composite(inner)
			return "&" + form, ok
		}
	}
	return l.scalar(e, typed)
}

func (l *literal) composite(c *ast.CompositeLit) (string, bool) {
	name, fixed := l.takeType(c.Type)
	if c.Type != nil && !fixed {
		return "", false
	}
	// A list of scalars may change its length too.
	if list := (literal{}); strings.HasPrefix(name, "[]") && !slices.ContainsFunc(c.Elts, func(e ast.Expr) bool {
		_, ok := list.scalar(e, true)
		return !ok
	}) {
		l.words = slices.Concat(l.words, []string{"[", strconv.Itoa(len(c.Elts))}, list.words)
		return name + "{}", true
	}
	l.words = append(l.words, "{", strconv.Itoa(len(c.Elts)))
	var parts []string
	for i, e := range c.Elts {
		key, label := strconv.Itoa(i), ""
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			field, ok := pair.Key.(*ast.Ident)
			if !ok || strings.HasPrefix(name, "[") {
				return "", false
			}
			key, label, e, l.plain = field.Name, field.Name+": ", pair.Value, false
		}
		l.words = append(l.words, key)
		form, ok := l.take(e, true)
		if !ok {
			return "", false
		}
		parts = append(parts, label+form)
	}
	return name + "{" + strings.Join(parts, ", ") + "}", true
}

func (l *literal) scalar(e ast.Expr, typed bool) (string, bool) {
	if id, ok := e.(*ast.Ident); ok && id.Obj == nil && (id.Name == "true" || id.Name == "false") {
		l.words = append(l.words, id.Name)
		return "false", true
	}
	sign := token.ADD
	if signed, ok := e.(*ast.UnaryExpr); ok && signed.Op == token.SUB {
		e, sign = signed.X, signed.Op
	}
	lit, ok := e.(*ast.BasicLit)
	if !ok {
		return "", false
	}
	v := constant.MakeFromLiteral(lit.Value, lit.Kind, 0)
	switch {
	case v.Kind() == constant.String && sign == token.ADD:
		l.words = append(l.words, strconv.Quote(constant.StringVal(v)))
		return `""`, true
	case v.Kind() != constant.Int && v.Kind() != constant.Float:
		return "", false
	}
	v = constant.UnaryOp(sign, v, 0)
	wide, _ := constant.Float64Val(v)
	narrow, _ := constant.Float32Val(v)
	whole := "-"
	if n := constant.ToInt(v); n.Kind() == constant.Int && math.Abs(wide) < 1e20 {
		whole = n.ExactString()
	}
	if l.words = append(l.words, "#", whole, exact(wide), exact(float64(narrow))); typed {
		return "0", true
	}
	return map[token.Token]string{token.INT: "0", token.FLOAT: "0.0", token.CHAR: "'0'"}[lit.Kind], true
}

// exact writes a number that reads back the same. No constant is infinite, or a negative zero.
func exact(f float64) string {
	switch {
	case math.IsInf(f, 0):
		return "-"
	case f == 0:
		return "0"
	}
	return fmt.Sprint(f)
}
