package cells

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Place is a line of a cell. Its Cell is nil for a line that the kernel wrote.
type Place struct {
	Cell *Cell
	Line int
}

// line is the nearest that the cell has: the brace that ends main is past its end.
func (p Place) line() int { return min(max(p.Line, 1), len(p.Cell.Lines)) }

func (p Place) String() string {
	if p.Cell.Label != "" {
		return fmt.Sprintf("In %s, line %d", p.Cell.Label, p.line())
	}
	return fmt.Sprintf("Cell [%d], line %d", p.Cell.Count, p.line())
}

// A Problem is one complaint of the parser or the compiler.
type Problem struct {
	Place
	// Column counts bytes from 1. It is 0 where unknown.
	Column  int
	Message string
	Hint    string
}

// String gives the place and the message, then the line with a caret under it.
func (p Problem) String() string {
	text := p.Message
	if p.Cell != nil {
		line := p.Cell.Lines[p.line()-1]
		text = fmt.Sprintf("%v: %s\n    %s", p.Place, p.Message, line)
		if p.Line > p.line() {
			p.Column = len(line) + 1
		}
		if p.Column > 0 {
			indent := strings.Map(func(r rune) rune {
				if r == '\t' {
					return r
				}
				return ' '
			}, line[:min(p.Column-1, len(line))])
			text += "\n    " + indent + "^"
		}
	}
	if p.Hint != "" {
		text += "\n" + p.Hint
	}
	return text
}

// Problems are why a cell did not compile.
type Problems []Problem

func (ps Problems) Error() string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = p.String()
	}
	return strings.Join(texts, "\n")
}

// position matches a place in the program's file, as the tools and the runtime write it.
var position = regexp.MustCompile(`(?m)(^|[\s(])(?:\./|cell/|/\S*/gonb_\w+/)?main(?:_test)?\.go:(\d+)(?::(\d+))?`)

// Problems reads the compiler's output.
func (p *Program) Problems(output string) Problems {
	var problems Problems
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\n")
		m := position.FindStringSubmatch(line)
		switch {
		case strings.HasPrefix(line, "# ") || line == "":
		case strings.HasPrefix(line, "\t") && len(problems) > 0:
			problems[len(problems)-1].Message += "\n" + p.Relabel(line)
		case m != nil && strings.HasPrefix(line, m[0]):
			n, _ := strconv.Atoi(m[2])
			column, _ := strconv.Atoi(m[3])
			message := p.Relabel(strings.TrimLeft(line[len(m[0]):], ": "))
			problems = append(problems, Problem{Place: p.Place(n), Column: column, Message: message})
		default:
			problems = append(problems, Problem{Message: line})
		}
	}
	return problems
}

// Relabel replaces places in the program's file, as in a stack trace, with those in the cells.
func (p *Program) Relabel(text string) string {
	if !strings.Contains(text, ".go:") {
		return text
	}
	return position.ReplaceAllStringFunc(text, func(found string) string {
		m := position.FindStringSubmatch(found)
		n, _ := strconv.Atoi(m[2])
		if place := p.Place(n); place.Cell != nil {
			return m[1] + place.String()
		}
		return found
	})
}
