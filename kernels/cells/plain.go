package cells

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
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
	all := items(body)
	if !slices.ContainsFunc(all, item.runs) || slices.ContainsFunc(all, item.isMain) {
		return c, nil
	}
	var declarations, statements strings.Builder
	from := 0
	for _, it := range all {
		text := body[from:it.end]
		// A var among statements takes its turn with them, unless a directive says that it is the package's.
		if from = it.end; it.runs() || it.tokens[0] == token.VAR && !it.directed {
			declarations.WriteString(blanked(text))
			statements.WriteString(text)
		} else {
			declarations.WriteString(text)
			statements.WriteString(blanked(text))
		}
	}
	head := "func main() {"
	if has("%args") {
		head = mainHead
	}
	c.Plain, c.Go = true, header+declarations.String()+blanked(body[from:])+"\n"+head+"\n"+statements.String()+body[from:]+"\n}"
	return c, nil
}

// Line returns the cell's line for one of its Go. Past the last is the end of the cell.
func (c *Cell) Line(ofGo int) int {
	if again := ofGo - len(c.Lines) - 2; c.Plain && again > 0 {
		return again
	}
	return ofGo - 1
}

// blanked keeps the lines and columns of what follows a text.
func blanked(text string) string {
	b := []byte(text)
	for i := range b {
		if b[i] != '\n' {
			b[i] = ' '
		}
	}
	return string(b)
}

// An item is a declaration, or a statement or a clause of one, with the comments before it.
type item struct {
	// tokens has those outside its brackets, and each bracket that opens there.
	tokens []token.Token
	// name is the first identifier among them.
	name string
	end  int
	// directed is set if it has a //go: comment, and timed if it follows %time.
	directed, timed bool
}

func items(code string) (all []item) {
	var (
		s          scanner.Scanner
		it         item
		depth, end int
	)
	file := token.NewFileSet().AddFile("", -1, len(code))
	s.Init(file, []byte(code), nil, scanner.ScanComments)
	for {
		pos, t, text := s.Scan()
		switch at := file.Offset(pos); {
		case t == token.COMMENT:
			end, it.directed, it.timed = at+len(text), it.directed || strings.HasPrefix(text, "//go:"), it.timed || text == Timed && it.tokens == nil
		case t == token.EOF || t == token.SEMICOLON && depth == 0:
			// The end of a line can be inside a comment.
			if it.end = max(at, end); text == ";" {
				it.end++
			}
			if it.tokens != nil {
				all, it = append(all, it), item{}
			}
			if t == token.EOF {
				return all
			}
		case depth > 0 && (t == token.RPAREN || t == token.RBRACK || t == token.RBRACE):
			depth--
		case depth == 0:
			if it.tokens = append(it.tokens, t); t == token.IDENT && it.name == "" {
				it.name = text
			}
		}
		if t == token.LPAREN || t == token.LBRACK || t == token.LBRACE {
			depth++
		}
	}
}

func (it item) startsWith(tokens ...token.Token) bool {
	return len(it.tokens) >= len(tokens) && slices.Equal(it.tokens[:len(tokens)], tokens)
}

func (it item) isMain() bool { return it.startsWith(token.FUNC, token.IDENT) && it.name == "main" }

// runs reports whether an item can only be a statement.
func (it item) runs() bool {
	switch it.tokens[0] {
	case token.VAR:
		return it.timed
	case token.PACKAGE, token.IMPORT, token.CONST, token.TYPE, token.RPAREN, token.RBRACK, token.RBRACE, token.ILLEGAL:
		return false
	}
	return !it.startsWith(token.FUNC, token.IDENT) && !it.startsWith(token.FUNC, token.LPAREN, token.IDENT, token.LPAREN) &&
		!it.startsWith(token.FUNC, token.LPAREN, token.IDENT, token.LBRACK, token.LPAREN)
}
