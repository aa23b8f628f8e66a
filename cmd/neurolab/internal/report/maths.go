package report

import (
	"regexp"
	"strconv"
	"strings"
)

// A formula is TeX in a text.
type formula struct {
	// source has the delimiters, and tex has not.
	source, tex string
	display     bool
	// at is where the source starts in the text.
	at int
}

// A syntax says how the formulas in a text are set off.
type syntax int

const (
	// inMarkdown is $…$, $$…$$, \\(…\\), \\[…\\] or an environment, within a paragraph and outside code.
	inMarkdown syntax = iota
	// inPage is the same with single backslashes, anywhere: that of HTML and LaTeX outputs.
	inPage
	// inBrackets is only \(…\) and \[…\].
	inBrackets
)

// While Markdown is parsed, a formula's number between two private-use characters stands for it.
const markStart, markEnd = "\uE000", "\uE001"

var (
	mark        = regexp.MustCompile(markStart + `(\d+)` + markEnd)
	fenceStart  = regexp.MustCompile("^[ >]*(```+|~~~+)[^`\n]*\n")
	environment = regexp.MustCompile(`^\\begin(\{[a-zA-Z]+\*?\})`)
	reference   = regexp.MustCompile(`^\\(eq)?ref\{[^{}]*\}`)
	blankLine   = regexp.MustCompile(`\n[ \t\r]*\n`)
)

// liftFormulas takes the TeX out of a text, since Markdown's rules would mangle it. It finds what Jupyter finds.
func liftFormulas(text string, s syntax) (string, []formula) {
	var out strings.Builder
	var found []formula
	paragraphEnd := 0
	for i := 0; i < len(text); {
		if i >= paragraphEnd {
			if paragraphEnd = len(text); s == inMarkdown && blankLine.MatchString(text[i:]) {
				paragraphEnd = i + blankLine.FindStringIndex(text[i:])[1]
			}
		}
		length, f := 0, formula{}
		if s == inMarkdown && (i == 0 || text[i-1] == '\n') {
			length = fenced(text[i:])
		}
		if length == 0 {
			length, f = token(text[i:paragraphEnd], s)
		}
		if f.at = i; f.source == "" {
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
func token(rest string, s syntax) (int, formula) {
	slash := `\`
	if s == inMarkdown {
		slash = `\\`
	}
	switch {
	case strings.HasPrefix(rest, markStart): // the author's own, which must not be taken for ours
		return len(markStart), formula{source: markStart}
	case rest[0] == '`' && s == inMarkdown:
		ticks := rest[:len(rest)-len(strings.TrimLeft(rest, "`"))]
		if i := strings.Index(rest[len(ticks):], ticks); i >= 0 {
			return i + 2*len(ticks), formula{}
		}
		return len(ticks), formula{}
	case rest[0] != '$' && rest[0] != '\\':
		return 1, formula{}
	case strings.HasPrefix(rest, slash+"("):
		return enclosed(rest, slash+"(", slash+")", false)
	case strings.HasPrefix(rest, slash+"["):
		return enclosed(rest, slash+"[", slash+"]", true)
	case s == inBrackets:
		return 1, formula{}
	case strings.HasPrefix(rest, "$$"):
		return enclosed(rest, "$$", "$$", true)
	case rest[0] == '$':
		return enclosed(rest, "$", "$", false)
	}
	if m := environment.FindStringSubmatch(rest); m != nil {
		length, f := enclosed(rest, m[0], `\end`+m[1], true)
		f.tex = f.source
		return length, f
	}
	if m := reference.FindString(rest); m != "" {
		return len(m), formula{source: m, tex: m}
	}
	return min(2, len(rest)), formula{}
}

// enclosed is token for a text that starts with a delimiter. An end inside braces, as in
// $\text{if $x$}$, is not the formula's. If they never balance, the first is, so that the mistake is told.
func enclosed(rest, open, end string, display bool) (int, formula) {
	length, f, depth := len(open), formula{}, 0
	for i := len(open); i < len(rest); i++ {
		switch {
		case strings.HasPrefix(rest[i:], end):
			if depth == 0 || f.source == "" {
				length, f = i+len(end), formula{source: rest[:i+len(end)], tex: rest[len(open):i], display: display}
			}
			if depth == 0 {
				return length, f
			}
			if strings.HasPrefix(end, `\end`) {
				depth, i = depth-1, i+len(end)-1
			}
		case strings.HasPrefix(open, `\begin`) && strings.HasPrefix(rest[i:], open):
			depth, i = depth+1, i+len(open)-1
		case rest[i] == '\\':
			i++
		case rest[i] == '{':
			depth++
		case rest[i] == '}':
			depth = max(depth-1, 0)
		}
	}
	return length, f
}

// withDollars returns LaTeX with its formulas set off as viewers of Markdown expect.
func withDollars(latex string) string {
	var edits []edit
	_, formulas := liftFormulas(latex, inPage)
	for _, f := range formulas {
		if tex := strings.TrimSpace(blankLine.ReplaceAllString(f.tex, "\n")); f.display {
			edits = append(edits, edit{f.at, f.at + len(f.source), "$$" + tex + "$$"})
		} else if tex != "" {
			edits = append(edits, edit{f.at, f.at + len(f.source), "$" + tex + "$"})
		}
	}
	return apply(latex, edits)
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
