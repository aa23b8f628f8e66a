package support

import (
	"os"
	"reflect"
	"strconv"
	"strings"
)

// EnvLiterals names the variable that holds the values of a program's literals.
// Each value is a line of words, with tabs between them:
//
//	"text"               a string, quoted as in Go
//	true, false          a bool
//	# whole f64 f32      a number: as an integer, if it is one, and rounded to each width
//	[ n value…           a slice of n elements
//	{ n (key value)…     n fields or elements, each by its name or index
const EnvLiterals = "NEUROLAB_LITERALS"

// Literal returns the nth value, laid over one of the same form. If it does not
// suit the type, the program ends, so that the compiler can be asked.
func Literal[T any](n int, form T) T {
	lay(n, &form)
	return form
}

// Set calls a method, without depending on the variables that it names.
func Set(literals interface{ Set() }) bool {
	literals.Set()
	return true
}

//go:noinline
func lay(n int, pointer any) {
	lines := strings.Split(os.Getenv(EnvLiterals), "\n")
	if n >= len(lines) || lines[n] == "" {
		_, _ = os.Stderr.WriteString("Error: this program takes the values of its variables from $" + EnvLiterals + ", which its kernel sets\n")
		os.Exit(1)
	}
	if !Lay(lines[n], pointer) {
		report(Unsuited, n)
		os.Exit(1)
	}
}

// Lay sets what a pointer points to from one line, and reports whether the compiler would have done the same.
func Lay(line string, pointer any) bool {
	w := words(strings.Split(line, "\t"))
	return w.fill(reflect.ValueOf(pointer).Elem())
}

type words []string

func (w *words) next() string {
	word := (*w)[0]
	*w = (*w)[1:]
	return word
}

func (w *words) fill(v reflect.Value) bool {
	switch word := w.next(); {
	case word == "#":
		return setNumber(v, w.next(), w.next(), w.next())
	case word == "[" || word == "{":
		return w.composite(v, word == "[")
	case word[0] == '"' && v.Kind() == reflect.String:
		text, err := strconv.Unquote(word)
		v.SetString(text)
		return err == nil
	case word[0] != '"' && v.Kind() == reflect.Bool:
		v.SetBool(word == "true")
		return true
	}
	return false
}

func (w *words) composite(v reflect.Value, list bool) bool {
	n, _ := strconv.Atoi(w.next()) // the kernel wrote it
	if v = reflect.Indirect(v); list && v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), n, n))
	}
	for i := range n {
		key := strconv.Itoa(i)
		if !list {
			key = w.next()
		}
		var part reflect.Value
		switch index, named := strconv.Atoi(key); {
		case v.Kind() == reflect.Struct && named != nil:
			part = v.FieldByName(key)
		case v.Kind() == reflect.Struct:
			part = v.Field(index)
		case (v.Kind() == reflect.Slice || v.Kind() == reflect.Array) && named == nil:
			part = v.Index(index)
		default:
			return false
		}
		// The form has compiled, so the program may set the field even if it is unexported.
		if !w.fill(reflect.NewAt(part.Type(), part.Addr().UnsafePointer()).Elem()) {
			return false
		}
	}
	return true
}

func setNumber(v reflect.Value, whole, wide, narrow string) bool {
	switch {
	case v.CanInt():
		n, err := strconv.ParseInt(whole, 10, v.Type().Bits())
		v.SetInt(n)
		return err == nil
	case v.CanUint():
		n, err := strconv.ParseUint(whole, 10, v.Type().Bits())
		v.SetUint(n)
		return err == nil
	case v.CanFloat():
		if v.Kind() == reflect.Float32 {
			wide = narrow
		}
		f, err := strconv.ParseFloat(wide, 64)
		v.SetFloat(f)
		return err == nil
	}
	return false
}
