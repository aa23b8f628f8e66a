package syntax

import (
	"go/scanner"
	"go/token"
	"slices"
)

// A Word is a token, with its text and its offset.
type Word struct {
	Token token.Token
	Text  string
	At    int
}

// An Item is a declaration, or a statement or a clause of one, with the comments before it.
type Item struct {
	// Words has all of its tokens, and Outer those outside its brackets, with each bracket that opens there.
	Words, Outer []Word
	// Comments are those before it and in it.
	Comments []Word
	End      int
}

// Items divides code at each semicolon, written or meant, that is outside all brackets. It needs no grammar.
func Items(code string) (all []Item) {
	var (
		s          scanner.Scanner
		it         Item
		depth, end int
	)
	file := token.NewFileSet().AddFile("", -1, len(code))
	s.Init(file, []byte(code), nil, scanner.ScanComments)
	for {
		pos, t, text := s.Scan()
		w := Word{t, text, file.Offset(pos)}
		switch {
		case t == token.COMMENT:
			end, it.Comments = w.At+len(text), append(it.Comments, w)
			continue
		case t == token.EOF || t == token.SEMICOLON && depth == 0:
			// The end of a line can be inside a comment.
			if it.End = max(w.At, end); text == ";" {
				it.End++
			}
			if it.Words != nil {
				all, it = append(all, it), Item{}
			}
			if t == token.EOF {
				return all
			}
			continue
		case depth > 0 && closes(t):
			depth--
		case depth == 0:
			it.Outer = append(it.Outer, w)
		}
		if it.Words = append(it.Words, w); opens(t) {
			depth++
		}
	}
}

func opens(t token.Token) bool  { return t == token.LPAREN || t == token.LBRACK || t == token.LBRACE }
func closes(t token.Token) bool { return t == token.RPAREN || t == token.RBRACK || t == token.RBRACE }

// StartsWith reports whether the item's outer tokens do.
func (it Item) StartsWith(tokens ...token.Token) bool {
	return len(it.Outer) >= len(tokens) && slices.EqualFunc(it.Outer[:len(tokens)], tokens, func(w Word, t token.Token) bool { return w.Token == t })
}
