package preview

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// scalar shows a bool or a number.
func scalar(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return decimal(v.Float(), v.Type().Bits())
	case v.CanComplex():
		return strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits())
	}
	return strconv.FormatBool(v.Bool())
}

func isScalar(t reflect.Type) bool {
	return reflect.Bool <= t.Kind() && t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String
}

// decimal writes a float as Python does: exactly, and never like an integer.
func decimal(f float64, bits int) string {
	if size := math.Abs(f); f != 0 && !(1e-4 <= size && size < 1e16) {
		return strconv.FormatFloat(f, 'e', -1, bits)
	}
	text := strconv.FormatFloat(f, 'f', -1, bits)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// endsOf returns the two ends of a text that is longer than room, cut between characters.
func endsOf(s string, room int) (head, tail string) {
	i, j := room/2, len(s)-room/2
	for range utf8.UTFMax - 1 {
		if !utf8.RuneStart(s[i]) {
			i--
		}
		if !utf8.RuneStart(s[j]) {
			j++
		}
	}
	return s[:i], s[j:]
}

// endRoom is enough to know a text by, once it cannot be shown whole.
const endRoom = 400

func quoted(s string, room int) string {
	if len(s) <= room {
		return strconv.Quote(s)
	}
	head, tail := endsOf(s, min(room, endRoom))
	return fmt.Sprintf("%q … %q (%d bytes)", head, tail, len(s))
}

// worded shows what a value says of itself, on its own lines.
func worded(s string, room int) string {
	switch {
	case s == "":
		return `""`
	case len(s) <= room:
		return visible(s, "\n\t")
	}
	head, tail := endsOf(s, min(room, endRoom))
	return fmt.Sprintf("%s … %s (%d bytes)", visible(head, "\n\t"), visible(tail, "\n\t"), len(s))
}

// label shows a name on one line.
func label(s string, room int) string {
	if len(s) > room {
		head, tail := endsOf(s, room)
		s = head + "…" + tail
	}
	return visible(s, "")
}

// visible escapes what a terminal or a page would act on or hide, apart from some characters.
func visible(s, spared string) string {
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r != utf8.RuneError && (unicode.IsGraphic(r) || strings.ContainsRune(spared, r)) {
			b.WriteRune(r)
		} else {
			escaped := strconv.Quote(s[:size])
			b.WriteString(escaped[1 : len(escaped)-1])
		}
		s = s[size:]
	}
	return b.String()
}

// typeName writes a type as a cell would.
func typeName(t reflect.Type) string {
	name := ""
	for rest, found := strings.ReplaceAll(t.String(), "interface {}", "any"), true; found; {
		var before string
		before, rest, found = strings.Cut(rest, "main.")
		name += before
		// The name of another package may end so, as in domain.Name.
		if last, _ := utf8.DecodeLastRuneInString(name); found && (unicode.IsLetter(last) || unicode.IsDigit(last) || last == '_') {
			name += "main."
		}
	}
	return label(name, 80)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
