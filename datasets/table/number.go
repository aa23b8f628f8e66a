package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Missing reports whether a field is empty, or is one of the usual marks for no value.
func Missing(field string) bool {
	switch strings.ToLower(field) {
	case "", "nan", "-nan", "na", "n/a", "null", "none", "#n/a", "#num!", "#div/0!", "#value!", "#ref!", "#name?", "#null!":
		return true
	}
	return false
}

// Number reads a field with the table's decimal mark. A [Missing] value is NaN.
// It takes digits grouped in threes, and fails on a number that could be read
// in two ways. The error does not name the line: see [Row.Errorf].
func (r *Reader) Number(field string) (float64, error) {
	if r.decimal != ',' || !strings.Contains(field, ".") {
		if v, ok := parse(field); ok {
			return v, nil
		}
	}
	if Missing(field) {
		return math.NaN(), nil
	}
	point, isPoint := parseWith(field, '.')
	comma, isComma := parseWith(field, ',')
	switch {
	case !isPoint && !isComma:
		return 0, fmt.Errorf("%.40q is not a number", field)
	case r.decimal == 0 && isPoint && isComma && point != comma:
		return 0, fmt.Errorf("%q may be %v or %v; set the decimal option to ',' or '.'", field, comma, point)
	case isPoint && r.decimal != ',':
		return point, nil
	case isComma && r.decimal != '.':
		return comma, nil
	}
	return 0, fmt.Errorf("%q does not use the table's decimal mark, %q; mend it, or set the decimal option", field, r.decimal)
}

// parse is ParseFloat without Go's own spellings, which in a table are names.
func parse(s string) (float64, bool) {
	if strings.ContainsAny(s, "xX_") {
		return 0, false
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// parseWith reads a number that has the given decimal mark, and may group its
// thousands with the other mark, a space or an apostrophe.
func parseWith(s string, decimal rune) (float64, bool) {
	if !strings.ContainsAny(s, "0123456789") && norm.NFKC.IsNormalString(s) {
		return 0, false
	}
	s = strings.Replace(norm.NFKC.String(s), "−", "-", 1)
	whole, fraction, _ := strings.Cut(s, string(decimal))
	group := ",' "
	if decimal == ',' {
		group = ".' "
	}
	if i := strings.IndexAny(whole, group); i >= 0 {
		parts := strings.Split(whole, whole[i:i+1])
		lead := strings.TrimLeft(parts[0], "+-")
		if !digits(lead) || len(lead) > 3 || lead[0] == '0' {
			return 0, false
		}
		for _, p := range parts[1:] {
			if len(p) != 3 || !digits(p) {
				return 0, false
			}
		}
		whole = strings.Join(parts, "")
	}
	if fraction != "" {
		whole += "." + fraction
	}
	return parse(whole)
}

func digits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// IsNumber reports whether a field is a number with either decimal mark.
func IsNumber(field string) bool {
	_, isPoint := parseWith(field, '.')
	_, isComma := parseWith(field, ',')
	return isPoint || isComma
}

// isCommaNumber reports whether a word is a plain number, such as 3 or -1,5e3.
func isCommaNumber(word string) bool {
	_, ok := parseWith(word, ',')
	return ok && !strings.Contains(word, ".") && strings.Trim(word, ",") == word
}

// findDecimal returns the mark of the numbers that can be read in only one way,
// or 0 if there are none.
func findDecimal(rows []Row, sep rune) rune {
	points, commas, either, grouped := 0, 0, 0, false
	for _, row := range rows {
		for _, f := range row.Fields {
			if !strings.ContainsAny(f, ".,") {
				continue
			}
			_, isPoint := parseWith(f, '.')
			_, isComma := parseWith(f, ',')
			switch {
			case isPoint && !isComma:
				points, grouped = points+1, grouped || strings.Contains(f, ",")
			case isComma && !isPoint:
				commas++
			case isComma && strings.Contains(f, ","):
				either++
			}
		}
	}
	switch {
	case commas > points:
		return ','
	case points > 0 && either > 0 && sep == ';' && !grouped:
		// A spreadsheet rewrites the columns that it took for numbers, and may leave one with its points.
		return 0
	case points > 0:
		return '.'
	case either > 0 && sep == ';':
		// Spreadsheets write semicolons just where the comma is the decimal mark.
		return ','
	}
	return 0
}
