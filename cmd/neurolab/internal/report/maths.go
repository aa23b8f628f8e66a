package report

import (
	"regexp"
	"strconv"
	"strings"
)

// A formula is TeX in a Markdown cell.
type formula struct {
	// source has the delimiters, and tex has not.
	source, tex string
	display     bool
}

// While Markdown is parsed, a formula's number between two private-use characters stands for it.
const markStart, markEnd = "\uE000", "\uE001"

var (
	mark        = regexp.MustCompile(markStart + `(\d+)` + markEnd)
	fenceStart  = regexp.MustCompile("^[ >]*(```+|~~~+)[^`\n]*\n")
	environment = regexp.MustCompile(`^\\begin(\{[a-z]+\*?\})`)
	blankLine   = regexp.MustCompile(`\n[ \t]*\n`)
)

// liftFormulas takes the TeX out of Markdown, whose rules would mangle it. As
// in Jupyter, TeX is $…$, $$…$$ or an environment, within a paragraph and outside code.
func liftFormulas(text string) (string, []formula) {
	var out strings.Builder
	var found []formula
	paragraphEnd := 0
	for i := 0; i < len(text); {
		if i >= paragraphEnd {
			if paragraphEnd = len(text); blankLine.MatchString(text[i:]) {
				paragraphEnd = i + blankLine.FindStringIndex(text[i:])[1]
			}
		}
		length, f := 0, formula{}
		if i == 0 || text[i-1] == '\n' {
			length = fenced(text[i:])
		}
		if length == 0 {
			length, f = token(text[i:paragraphEnd])
		}
		if f.source == "" {
			out.WriteString(text[i : i+length])
		} else {
			out.WriteString(markStart + strconv.Itoa(len(found)) + markEnd)
			found = append(found, f)
		}
		i += length
	}
	return out.String(), found
}

// fenced returns the length of the block of code that starts the text, or 0.
func fenced(text string) int {
	m := fenceStart.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	length := len(m[0])
	for line := range strings.Lines(text[length:]) {
		if length += len(line); strings.HasPrefix(strings.TrimLeft(line, " >"), m[1]) {
			break
		}
	}
	return length
}

// token returns the length of what starts the rest of a paragraph, and the formula if it is one.
func token(rest string) (int, formula) {
	enclosed := func(open, end string, display bool) (int, formula) {
		for i := len(open); i < len(rest); i++ {
			if strings.HasPrefix(rest[i:], end) {
				return i + len(end), formula{rest[:i+len(end)], rest[len(open):i], display}
			}
			if rest[i] == '\\' {
				i++
			}
		}
		return max(len(open), 1), formula{}
	}
	switch {
	case strings.HasPrefix(rest, markStart): // the author's own, which must not be taken for ours
		return len(markStart), formula{source: markStart}
	case rest[0] == '`':
		ticks := rest[:len(rest)-len(strings.TrimLeft(rest, "`"))]
		if i := strings.Index(rest[len(ticks):], ticks); i >= 0 {
			return i + 2*len(ticks), formula{}
		}
		return len(ticks), formula{}
	case strings.HasPrefix(rest, "$$"):
		return enclosed("$$", "$$", true)
	case rest[0] == '$':
		return enclosed("$", "$", false)
	case rest[0] != '\\':
		return 1, formula{}
	}
	if m := environment.FindStringSubmatch(rest); m != nil {
		length, f := enclosed("", `\end`+m[1], true)
		f.tex = f.source
		return length, f
	}
	return min(2, len(rest)), formula{}
}

// lowerFormulas puts formulas back in a text, as they were written.
func lowerFormulas(text string, formulas []formula) string {
	return mark.ReplaceAllStringFunc(text, func(m string) string {
		if f, ok := formulaAt(m, formulas); ok {
			return f.source
		}
		return m
	})
}

func formulaAt(m string, formulas []formula) (formula, bool) {
	n, err := strconv.Atoi(strings.Trim(m, markStart+markEnd))
	if err != nil || n >= len(formulas) {
		return formula{}, false
	}
	return formulas[n], true
}
