package source

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
)

// Made returns the names that a statement gives to variables, with := or var, but not the blank one.
func Made(statement ast.Stmt) (names []*ast.Ident) {
	switch s := statement.(type) {
	case *ast.LabeledStmt:
		return Made(s.Stmt)
	case *ast.AssignStmt:
		for _, e := range s.Lhs {
			id, ok := e.(*ast.Ident)
			if !ok || s.Tok != token.DEFINE {
				return nil
			}
			names = append(names, id)
		}
	case *ast.DeclStmt:
		if g, ok := s.Decl.(*ast.GenDecl); ok && g.Tok == token.VAR {
			for _, spec := range g.Specs {
				names = append(names, spec.(*ast.ValueSpec).Names...)
			}
		}
	}
	return slices.DeleteFunc(names, func(id *ast.Ident) bool { return id.Name == "_" })
}

// AfterImports returns the first place in a file where a declaration can be added.
func AfterImports(file *ast.File) token.Pos {
	at := file.Name.End()
	for _, decl := range file.Decls {
		if g, ok := decl.(*ast.GenDecl); ok && g.Tok == token.IMPORT {
			at = g.End()
		}
	}
	return at
}

// Closed reports whether the text after a statement starts with a semicolon that was written.
func Closed(after string) bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(after)+2), []byte("x "+after), nil, 0)
	s.Scan()
	_, t, text := s.Scan()
	return t == token.SEMICOLON && text == ";"
}

// IsMain reports whether a function is the program's main, and no method of that name.
func IsMain(f *ast.FuncDecl) bool { return f.Recv == nil && f.Name.Name == "main" }

// Last returns the last of some statements that is not empty, or nil.
func Last(statements []ast.Stmt) ast.Stmt {
	for _, s := range slices.Backward(statements) {
		if _, empty := s.(*ast.EmptyStmt); !empty {
			return s
		}
	}
	return nil
}
