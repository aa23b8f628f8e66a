package book

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"reflect"
	"strconv"
)

// A digest stands for some code.
type digest [16]byte

// sumOf takes syntax by what it means to the compiler, and anything else as it prints.
func sumOf(parts ...any) digest {
	var b []byte
	for _, part := range parts {
		if n, ok := part.(ast.Node); ok {
			b = appendSyntax(b, reflect.ValueOf(n))
		} else {
			b = fmt.Appendf(b, "%q;", fmt.Sprint(part))
		}
	}
	sum := sha256.Sum256(b)
	return digest(sum[:])
}

// appendSyntax leaves out comments, positions, and whatever else gofmt may change.
func appendSyntax(b []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Interface:
		return appendSyntax(b, v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			if _, empty := v.Index(i).Interface().(*ast.EmptyStmt); !empty {
				b = appendSyntax(b, v.Index(i))
			}
		}
	case reflect.Pointer:
		if !v.IsNil() {
			return appendNode(b, v)
		}
	case reflect.String:
		b = append(b, v.String()...)
	case reflect.Int:
		b = strconv.AppendInt(b, v.Int(), 10)
	case reflect.Bool:
		b = strconv.AppendBool(b, v.Bool())
	}
	return append(b, ';')
}

func appendNode(b []byte, v reflect.Value) []byte {
	switch n := v.Interface().(type) {
	case *ast.ParenExpr:
		return appendSyntax(b, reflect.ValueOf(n.X))
	case *ast.BasicLit:
		return fmt.Append(b, n.Kind, constant.MakeFromLiteral(n.Value, n.Kind, 0).ExactString(), ";")
	case *ast.CommentGroup, *ast.Object: //nolint:staticcheck // it is being skipped
		return append(b, ';')
	case *ast.FieldList:
		if n.List == nil {
			return append(b, ';')
		}
	case *ast.CallExpr:
		b = strconv.AppendBool(b, n.Ellipsis.IsValid())
	case *ast.TypeSpec:
		b = strconv.AppendBool(b, n.Assign.IsValid())
	}
	v = v.Elem()
	b = append(b, v.Type().Name()...)
	for i := range v.NumField() {
		if field := v.Field(i); field.Type() != reflect.TypeFor[token.Pos]() {
			b = appendSyntax(b, field)
		}
	}
	return append(b, ';')
}
