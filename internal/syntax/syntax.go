// Package syntax reads Go that may be newer than the Go which built this program.
// Whether it is right is for the user's compiler to say.
package syntax

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
)

// noGenericMethods is what a parser before Go 1.27 says as it drops a method's type parameters.
const noGenericMethods = "method must have no type parameters"

// Parse is [parser.ParseFile], and takes methods with type parameters too.
func Parse(files *token.FileSet, name, text string, mode parser.Mode) (*ast.File, error) {
	file, err := parser.ParseFile(files, name, text, mode)
	generic := func(e *scanner.Error) bool { return e.Msg == noGenericMethods }
	var list scanner.ErrorList
	if !errors.As(err, &list) || !slices.ContainsFunc(list, generic) {
		return file, err
	}
	// The parser gives up after ten errors, unless it is asked for all.
	file, err = parser.ParseFile(files, name, text, mode|parser.AllErrors)
	errors.As(err, &list)
	restoreTypeParameters(file, text)
	return file, slices.DeleteFunc(list, generic).Err()
}

// restoreTypeParameters takes each method's from a copy of the text in which the methods are functions.
func restoreTypeParameters(file *ast.File, text string) {
	copied, methods := []byte(text), map[token.Pos]*ast.FuncDecl{}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil && f.Recv.Closing.IsValid() {
			blank(copied[f.Recv.Pos()-file.FileStart : min(f.Recv.End(), file.FileEnd)-file.FileStart])
			methods[f.Name.Pos()] = f
		}
	}
	files := token.NewFileSet()
	if before := int(file.FileStart) - files.Base(); before > 0 {
		files.AddFile("", -1, before-1) // so that the copy has the same positions
	}
	functions, _ := parser.ParseFile(files, "", copied, parser.AllErrors) // the original's errors have been kept
	for _, decl := range functions.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && methods[f.Name.Pos()] != nil {
			methods[f.Name.Pos()].Type.TypeParams = f.Type.TypeParams
		}
	}
}

// Blanked returns blanks that keep the lines and columns of what follows a text.
func Blanked(text string) string { return string(blank([]byte(text))) }

func blank(b []byte) []byte {
	for i := range b {
		if b[i] != '\n' {
			b[i] = ' '
		}
	}
	return b
}
