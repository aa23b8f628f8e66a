package assist

import (
	"errors"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func wordBefore(code string, cursor int) string {
	return code[len(strings.TrimRightFunc(code[:cursor], inWord)):cursor]
}

func wordAfter(code string, cursor int) string {
	return code[cursor : len(code)-len(strings.TrimLeftFunc(code[cursor:], inWord))]
}

// closers returns the brackets that a cell leaves open, innermost first.
func closers(cell *cells.Cell) string {
	var s scanner.Scanner
	code := cell.Go
	if strings.Count(code, "\n") > len(cell.Lines) {
		code = strings.TrimSuffix(code, "\n}") // main's, which is closed again
	}
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	var open []byte
	for _, t, _ := s.Scan(); t != token.EOF; _, t, _ = s.Scan() {
		if i := slices.Index([]token.Token{token.LPAREN, token.LBRACK, token.LBRACE}, t); i >= 0 {
			open = append(open, ")]}"[i])
		} else if len(open) > 0 && t.String() == string(open[len(open)-1]) {
			open = open[:len(open)-1]
		}
	}
	if code != cell.Go && len(open) > 0 {
		open = open[1:]
	}
	slices.Reverse(open)
	return string(open)
}

// IsComplete tells a console whether to run the code, or to ask for another line.
func IsComplete(code string) wire.IsCompleteReply {
	cell, err := cells.SplitPlain(code)
	if err != nil {
		return wire.IsCompleteReply{Status: "invalid"}
	}
	_, err = syntax.Parse(token.NewFileSet(), "", cell.Go, parser.SkipObjectResolution)
	var problems scanner.ErrorList
	if !errors.As(err, &problems) && !cell.Continues {
		return wire.IsCompleteReply{Status: "complete"}
	}
	whole, _ := cells.Split(code)
	if cell.Continues || cell.Plain && closers(whole) != "" || problems[0].Pos.Offset >= len(strings.TrimRight(strings.TrimSuffix(cell.Go, "\n}"), " \t\n")) ||
		slices.ContainsFunc(problems, func(p *scanner.Error) bool {
			return p.Msg == "raw string literal not terminated" || p.Msg == "comment not terminated"
		}) {
		indent := strings.Repeat("\t", len(closers(whole)))
		return wire.IsCompleteReply{Status: "incomplete", Indent: &indent}
	}
	return wire.IsCompleteReply{Status: "invalid"}
}
