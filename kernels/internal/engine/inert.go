package engine

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// inert reports whether a program with an empty main does nothing: it has no
// init, imports only quiet packages, and its variables are literals that suit their types.
func inert(p *cells.Program) bool {
	if slices.ContainsFunc(p.Imports, func(path string) bool { return !quiet.MatchString(path) }) {
		return false
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", p.Source, 0)
	if err != nil {
		return false
	}
	literals := &ast.GenDecl{Tok: token.VAR}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "init" {
			return false
		}
		if g, ok := decl.(*ast.GenDecl); ok && g.Tok == token.VAR {
			literals.Specs = append(literals.Specs, g.Specs...)
		}
	}
	for _, spec := range literals.Specs {
		for i := range spec.(*ast.ValueSpec).Values {
			if _, literal := instrument.Form(spec.(*ast.ValueSpec), i); !literal {
				return false
			}
		}
	}
	if literals.Specs == nil {
		return true
	}
	// With nothing else in the file, this fails for any type that is not predeclared.
	file.Decls = []ast.Decl{literals}
	_, err = new(types.Config).Check("main", files, []*ast.File{file}, nil)
	return err == nil
}

// quiet matches the packages that most cells need, and that do nothing to be seen as they start.
// A program with others takes long enough to link that package support adds little.
var quiet = regexp.MustCompile(`^(math|math/\w+|math/rand/v2|fmt|errors|strings|strconv|slices|sort|maps|cmp|time|os)$`)
