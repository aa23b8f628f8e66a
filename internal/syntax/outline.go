package syntax

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
)

// Outline is [Parse] for a file whose syntax may be any later Go's. A declaration that does not parse
// keeps its kind, its name and its place in the text, and holds a list of its words in place of its meaning.
// The error is that of Parse, where no name can be found or a bracket is not closed.
func Outline(files *token.FileSet, name, text string, mode parser.Mode) (*ast.File, error) {
	file, err := Parse(files, name, text, mode)
	if err == nil {
		return file, nil
	}
	copied, outlined := []byte(text), map[int]Item{}
	for _, it := range Items(text) {
		first := it.Words[0]
		if _, wrong := Parse(token.NewFileSet(), "", "package p;"+text[first.At:it.End], parser.SkipObjectResolution); wrong != nil && standIn(copied, it) {
			outlined[first.At] = it
		}
	}
	outline, stillWrong := Parse(files, name, string(copied), mode)
	if stillWrong != nil {
		return file, err
	}
	for _, decl := range outline.Decls {
		if it, ok := outlined[int(decl.Pos()-outline.FileStart)]; ok {
			fill(decl, it, outline.FileStart)
		}
	}
	return outline, nil
}

// standIn overwrites all that follows an item's name with the least that parses, and reports whether it could.
func standIn(text []byte, it Item) bool {
	named, rest := 1, ""
	switch {
	case it.StartsWith(token.FUNC, token.LPAREN, token.IDENT):
		named, rest = 2, "(){}"
	case it.StartsWith(token.FUNC, token.IDENT):
		rest = "(){}"
	case it.StartsWith(token.VAR, token.IDENT) && !it.StartsWith(token.VAR, token.IDENT, token.COMMA),
		it.StartsWith(token.CONST, token.IDENT) && !it.StartsWith(token.CONST, token.IDENT, token.COMMA):
		rest = "=_()"
	case it.StartsWith(token.TYPE, token.IDENT):
		rest = "=_[_]"
	}
	depth := 0
	for _, w := range it.Words {
		if opens(w.Token) {
			depth++
		} else if closes(w.Token) {
			depth--
		}
	}
	if rest == "" || depth != 0 {
		return false
	}
	last := it.Words[len(it.Words)-1]
	if last.Token == token.SEMICOLON {
		last = it.Words[len(it.Words)-2]
	}
	from, to := it.Outer[named].At+len(it.Outer[named].Text), last.At+len(last.spelling())
	if to-from < len(rest) {
		return false
	}
	// The stand-in ends where the item does, and no line ends inside it.
	for i := from; i < to; i++ {
		text[i] = ' '
	}
	copy(text[from:], rest[:len(rest)-1])
	text[to-1] = rest[len(rest)-1]
	return true
}

func (w Word) spelling() string { return cmp.Or(w.Text, w.Token.String()) }

// fill puts an item's words in its stand-in: names as names, so that they are seen to be used, and the rest as strings.
func fill(decl ast.Decl, it Item, start token.Pos) {
	var words []ast.Expr
	for i, w := range it.Words {
		at := start + token.Pos(w.At)
		id := &ast.Ident{NamePos: at, Name: w.Text}
		switch selected := i > 1 && it.Words[i-1].Token == token.PERIOD; {
		case w.Token == token.IDENT && selected:
			words = append(words[:len(words)-2], &ast.SelectorExpr{X: words[len(words)-2], Sel: id})
		case w.Token == token.IDENT:
			words = append(words, id)
		default:
			words = append(words, &ast.BasicLit{ValuePos: at, Kind: token.STRING, Value: strconv.Quote(w.spelling())})
		}
	}
	list := &ast.CompositeLit{Type: &ast.ArrayType{Lbrack: decl.Pos(), Elt: &ast.Ident{NamePos: decl.Pos(), Name: "any"}}, Elts: slices.Clip(words), Rbrace: decl.End() - 1}
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		decl.Body.List = []ast.Stmt{&ast.AssignStmt{Lhs: []ast.Expr{&ast.Ident{NamePos: decl.Body.Pos(), Name: "_"}}, Tok: token.ASSIGN, Rhs: []ast.Expr{list}}}
	case *ast.GenDecl:
		switch spec := decl.Specs[0].(type) {
		case *ast.ValueSpec:
			spec.Values[0] = list
		case *ast.TypeSpec:
			spec.Type.(*ast.IndexExpr).Index = list
		}
	}
}
