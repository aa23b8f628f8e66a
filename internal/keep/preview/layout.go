package preview

import (
	"slices"
	"strings"
	"unicode"
)

const (
	// pageWidth is in columns. A table may take tableWidth, since it cannot be folded.
	pageWidth, tableWidth = 80, 110
	indent                = "  "
)

// width returns the columns that a line takes, roughly.
func width(line string) (n int) {
	for _, r := range line {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
			n += 2
		default:
			n++
		}
	}
	return n
}

func broken(text string) bool { return strings.Contains(text, "\n") }

// under sets lines below a heading.
func under(heading string, lines []string) string {
	return strings.ReplaceAll(strings.Join(append([]string{heading}, lines...), "\n"), "\n", "\n"+indent)
}

// enclose puts parts on one line if they fit. If not, each has its own, unless they are to fill the lines.
func enclose(opening string, parts []string, closing string, depth int, fill bool) string {
	room := pageWidth - len(indent)*depth
	if line := opening + strings.Join(parts, ", ") + closing; len(parts) == 0 || !broken(line) && width(line) <= room {
		return line
	}
	fill = fill && !slices.ContainsFunc(parts, broken)
	var lines []string
	for i, part := range parts {
		if last := len(lines) - 1; fill && i > 0 && len(indent)+width(lines[last]+" "+part+",") <= room {
			lines[last] += " " + part + ","
		} else if strings.HasPrefix(part[strings.LastIndex(part, "\n")+1:], indent) {
			lines = append(lines, part) // after a table, a comma would seem part of its last cell
		} else {
			lines = append(lines, part+",")
		}
	}
	return under(opening, lines) + "\n" + closing
}

// align sets cells in columns: to the right, apart from those that left chooses.
func align(rows [][]string, left func(column int) bool) (lines []string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], width(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for j, cell := range row {
			if blanks := strings.Repeat(" ", widths[j]-width(cell)); left(j) {
				line += cell + blanks + indent
			} else {
				line += blanks + cell + indent
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}
