package spreadsheet

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Without this mark, Excel takes UTF-8 for the system's old code page. Other
// programs trip over it, so a file that is all ASCII goes without.
const byteOrderMark = "\ufeff"

// Join returns rows of fields as a file that follows RFC 4180, the first row
// being the headings. It quotes whatever a reader that detects layouts could
// take for something else, which is how [Split] knows such a file.
func Join(rows [][]string, separator byte) []byte {
	var out bytes.Buffer
	for i, row := range rows {
		blank := !slices.ContainsFunc(row, func(field string) bool { return field != "" })
		for j, field := range row {
			if j > 0 {
				out.WriteByte(separator)
			}
			if needsQuotes(field) || blank || i == 0 && !isName(field) {
				field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
			}
			out.WriteString(field)
		}
		out.WriteByte('\n')
	}
	if utf8.RuneCount(out.Bytes()) < out.Len() {
		return append([]byte(byteOrderMark), out.Bytes()...)
	}
	return out.Bytes()
}

func needsQuotes(field string) bool {
	return strings.IndexAny(field, "#%/`") == 0 || strings.HasPrefix(field, "sep=") || strings.ContainsFunc(field, func(c rune) bool {
		return c == '"' || c == ',' || c == ';' || c == '|' || unicode.IsSpace(c) || !unicode.IsGraphic(c)
	})
}

func isName(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return field != "" && err != nil
}

// Split returns the rows of a file that is, byte for byte, what [Join] makes of
// them with commas or tabs. Nothing about such a file needs a guess. For any other it returns nil.
func Split(file []byte) [][]string {
	if !utf8.Valid(file) {
		return nil
	}
	text := strings.TrimPrefix(string(file), byteOrderMark)
	for _, separator := range []byte{',', '\t'} {
		if rows := split(text, separator); rows != nil && bytes.Equal(Join(rows, separator), file) {
			return rows
		}
	}
	return nil
}

// split leaves faults of quoting for its caller's comparison to find.
// encoding/csv would drop the carriage returns inside a field.
func split(text string, separator byte) (rows [][]string) {
	var row []string
	start, quoted := 0, false
	for i := range len(text) {
		c := text[i]
		if quoted = quoted != (c == '"'); quoted || c != separator && c != '\n' {
			continue
		}
		field := text[start:i]
		if len(field) >= 2 && field[0] == '"' {
			field = strings.ReplaceAll(field[1:len(field)-1], `""`, `"`)
		}
		if row, start = append(row, field), i+1; c == '\n' {
			if rows != nil && len(row) != len(rows[0]) {
				return nil
			}
			rows, row = append(rows, row), nil
		}
	}
	return rows
}
