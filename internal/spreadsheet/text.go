// Package spreadsheet keeps the text in a CSV file from being run or rewritten
// by the spreadsheet that opens it.
//
// Quotation marks do not do that: Excel runs "=1+1" and makes 7 of "007". An
// apostrophe before the text does, and reading takes it off again.
package spreadsheet

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Escape puts an apostrophe before a text that a spreadsheet would change.
func Escape(text string) string {
	if atRisk(text) && !keepsItsForm(text) {
		return "'" + text
	}
	return text
}

// Unescape undoes [Escape]. It leaves any other apostrophe, such as that of 'tis.
func Unescape(field string) string {
	if text, ok := strings.CutPrefix(field, "'"); ok && atRisk(text) {
		return text
	}
	return field
}

// A text must not start with one of these: the signs of a formula, in both widths, and the escape itself.
const signs = "=+-@＝＋－＠'"

func atRisk(text string) bool {
	bare := strings.ToLower(strings.TrimFunc(text, func(c rune) bool { return unicode.IsSpace(c) || !unicode.IsGraphic(c) }))
	return strings.IndexAny(bare, signs) == 0 || strings.IndexAny(text, "\t\r\n") == 0 ||
		bare == "true" || bare == "false" || isErrorValue(bare) || isQuantity(bare)
}

func isErrorValue(text string) bool {
	return text == "#n/a" || strings.HasPrefix(text, "#") && strings.ContainsAny(text[len(text)-1:], "!?")
}

var calendar = []string{
	"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
	"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
}

// isQuantity reports whether a text in lower case might pass for a number, a
// date, a time or a sum of money. 1e5, 3/4 and sept2 might; e5 and 10 hz cannot.
func isQuantity(text string) bool {
	digit := strings.IndexFunc(text, unicode.IsNumber)
	if digit < 0 {
		return false
	}
	allOf := func(part string, short ...string) bool {
		for word := range strings.FieldsFuncSeq(part, func(c rune) bool { return !unicode.IsLetter(c) }) {
			named := func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) }
			if !slices.Contains(short, word) && !slices.ContainsFunc(calendar, named) {
				return false
			}
		}
		return true
	}
	return allOf(text[:digit]) && allOf(text[digit:], "e", "t", "a", "p", "am", "pm")
}

// keepsItsForm reports whether a spreadsheet shows the value that it makes of a
// text just as the text was written. It shows eleven characters of a number.
func keepsItsForm(text string) bool {
	// None of them takes a time with a zone for anything but text.
	if _, err := time.Parse(time.RFC3339, text); err == nil || text == "TRUE" || text == "FALSE" {
		return true
	}
	v, err := strconv.ParseFloat(text, 64)
	return err == nil && len(text) <= 11 && strconv.FormatFloat(v, 'f', -1, 64) == text &&
		unicode.IsDigit(rune(text[len(text)-1])) && text != "-0" && !strings.Contains(text, ".0000")
}
