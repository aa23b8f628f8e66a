package cells

import (
	"go/token"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/syntax"
)

// Timed stands in a cell's Go in the place of a %time that has a statement after it.
const Timed = "/*%*/"

// SplitPlain is [Split] with the rules that our kernel adds: a cell with statements needs no %%, and
// %time and %%time have Go after them. Any other cell comes back as from Split.
func SplitPlain(text string) (*Cell, error) {
	c, err := split(text, true)
	has := func(names ...string) bool {
		return slices.ContainsFunc(c.Commands, func(command Command) bool { return slices.Contains(names, command.Name) })
	}
	if err != nil || has("%%", "%main", "%exec", "%test") {
		return c, err
	}
	body := strings.TrimPrefix(c.Go, header)
	all := syntax.Items(body)
	if !slices.ContainsFunc(all, runs) || slices.ContainsFunc(all, isMain) {
		return c, nil
	}
	var declarations, statements strings.Builder
	from := 0
	for _, it := range all {
		text := body[from:it.End]
		// A var among statements takes its turn with them, unless a directive says that it is the package's.
		if from = it.End; runs(it) || it.StartsWith(token.VAR) && !directed(it) {
			declarations.WriteString(syntax.Blanked(text))
			statements.WriteString(text)
		} else {
			declarations.WriteString(text)
			statements.WriteString(syntax.Blanked(text))
		}
	}
	head := "func main() {"
	if has("%args") {
		head = mainHead
	}
	c.Plain, c.Go = true, header+declarations.String()+syntax.Blanked(body[from:])+"\n"+head+"\n"+statements.String()+body[from:]+"\n}"
	return c, nil
}

// Line returns the cell's line for one of its Go. Past the last is the end of the cell.
func (c *Cell) Line(ofGo int) int {
	if again := ofGo - len(c.Lines) - 2; c.Plain && again > 0 {
		return again
	}
	return ofGo - 1
}

// directed reports whether an item has a //go: comment.
func directed(it syntax.Item) bool {
	return slices.ContainsFunc(it.Comments, func(c syntax.Word) bool {
		return strings.HasPrefix(c.Text, "//go:") && !strings.HasPrefix(c.Text, "//go:debug ")
	})
}

func isMain(it syntax.Item) bool {
	return it.StartsWith(token.FUNC, token.IDENT) && it.Outer[1].Text == "main"
}

// runs reports whether an item can only be a statement.
func runs(it syntax.Item) bool {
	switch first := it.Words[0]; first.Token {
	case token.VAR:
		return slices.ContainsFunc(it.Comments, func(c syntax.Word) bool { return c.Text == Timed && c.At < first.At })
	case token.PACKAGE, token.IMPORT, token.CONST, token.TYPE, token.RPAREN, token.RBRACK, token.RBRACE, token.ILLEGAL:
		return false
	}
	return !it.StartsWith(token.FUNC, token.IDENT) && !it.StartsWith(token.FUNC, token.LPAREN, token.IDENT, token.LPAREN) &&
		!it.StartsWith(token.FUNC, token.LPAREN, token.IDENT, token.LBRACK, token.LPAREN)
}
