package plotting

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
)

// FromStructs returns a table with a row for each struct, or pointer to one,
// and a column for each field, exported or not.
//
// An embedded struct's fields stand among the others, and those of any other
// struct are headed as "Position.X". A time is written as in RFC 3339, and a
// value with a String or Error method by that. NaN and nil are missing values.
// The tag `table:"rate (Hz)"` sets a heading, and `table:"-"` leaves a field out.
func FromStructs[T any](rows []T) *Figure { return fromStructs(reflect.ValueOf(rows)) }

func fromStructs(list reflect.Value) *Figure {
	of, rows := pointee(list.Type().Elem()), make([]reflect.Value, list.Len())
	for i := range rows {
		if rows[i] = follow(list.Index(i)); !rows[i].IsValid() {
			continue
		}
		if of.Kind() == reflect.Interface {
			of = rows[i].Type()
		}
		if rows[i].Type() != of {
			return New().failf("FromStructs needs rows of one type, but item %d is a %v among %v", i, rows[i].Type(), of)
		}
	}
	if of.Kind() != reflect.Struct || of == reflect.TypeFor[time.Time]() {
		return New().failf("FromStructs needs a slice of structs, not a %v; for plain values, use Table with Numbers or Texts", list.Type())
	}
	var l structLayout
	l.add(structField{}, []reflect.Type{of})
	if len(l.fields) == 0 {
		return New().failf("FromStructs finds no field to show in a %v", of)
	}
	headed := map[string]int{}
	for _, field := range l.fields {
		headed[field.heading]++
	}
	columns := make([]Column, len(l.fields))
	for j, field := range l.fields {
		if columns[j] = field.column(rows); headed[field.heading] > 1 {
			columns[j].Heading = field.qualified
		}
	}
	f := Table(columns...)
	if l.leftOut != nil {
		f.spec.Notes = []string{"Left out, as functions, channels or links to their own type: " + strings.Join(l.leftOut, ", ") + "."}
	}
	return f
}

// A structField is the way from a row to one of its cells.
type structField struct {
	index []int
	// qualified also names the embedded structs on the way, for where two headings would be the same.
	heading, qualified string
}

type structLayout struct {
	fields  []structField
	leftOut []string
}

// add lists the fields of the last of some structs, each of which lies within the one before.
func (l *structLayout) add(outer structField, within []reflect.Type) {
	for f := range within[len(within)-1].Fields() {
		name, t := cmp.Or(f.Tag.Get("table"), f.Name), pointee(f.Type)
		field := structField{slices.Concat(outer.index, f.Index), outer.heading + name, outer.qualified + name}
		nested := t.Kind() == reflect.Struct && !speaksForItself(t)
		switch {
		case name == "-" || name == "_":
		case t.Kind() == reflect.Func || t.Kind() == reflect.Chan || nested && slices.Contains(within, t):
			l.leftOut = append(l.leftOut, field.qualified)
		case nested:
			if field.heading, field.qualified = field.heading+".", field.qualified+"."; f.Anonymous && name == f.Name {
				field.heading = outer.heading
			}
			l.add(field, append(slices.Clip(within), t))
		default:
			l.fields = append(l.fields, field)
		}
	}
}

// speaksForItself reports whether a struct has a String or Error method. One
// that may come from an embedded field does not count, as it would hide the other fields.
func speaksForItself(t reflect.Type) bool {
	speaks := func(t reflect.Type) bool {
		return slices.ContainsFunc([]reflect.Type{t, reflect.PointerTo(t)}, func(t reflect.Type) bool {
			return t.Implements(reflect.TypeFor[fmt.Stringer]()) || t.Implements(reflect.TypeFor[error]())
		})
	}
	for f := range t.Fields() {
		if f.Anonymous && speaks(f.Type) {
			return false
		}
	}
	return speaks(t)
}

// mostPointers ends the chase of a pointer that leads to itself.
const mostPointers = 8

func pointee(t reflect.Type) reflect.Type {
	for i := 0; i < mostPointers && t.Kind() == reflect.Pointer; i++ {
		t = t.Elem()
	}
	return t
}

// follow returns, with an address, what pointers and interfaces lead to. For nil it is not valid.
func follow(v reflect.Value) reflect.Value {
	for i := 0; i < mostPointers && (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface); i++ {
		v = v.Elem()
	}
	if !v.IsValid() || v.CanAddr() {
		return v
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

func (f structField) column(rows []reflect.Value) Column {
	c := Column{Heading: f.heading}
	numbers, texts := 0, 0
	for _, v := range rows {
		for _, i := range f.index {
			if v.IsValid() {
				// Through its address, an unexported field can be read like any other.
				field := v.Field(i)
				v = follow(reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem())
			}
		}
		shown, exact := dash, ""
		if v.IsValid() {
			if text, ok := textOf(v); ok {
				shown, exact, texts = text, text, texts+1
			} else {
				shown, exact = numberTexts(v)
				numbers++
			}
		}
		c.Cells, c.Exact = append(c.Cells, shown), append(c.Exact, exact)
	}
	c.Numeric = numbers > 0 && texts == 0
	return c
}

// textOf returns the text of any value but a plain number.
func textOf(v reflect.Value) (string, bool) {
	switch pointer := v.Addr().Interface().(type) {
	case *time.Time:
		return pointer.Format(time.RFC3339Nano), true
	case fmt.Stringer, error:
		return fmt.Sprint(pointer), true // which survives a method that panics
	}
	switch {
	case v.Kind() == reflect.Bool:
		// Spreadsheets, R and pandas all know this spelling.
		return strings.ToUpper(fmt.Sprint(v)), true
	case v.CanInt() || v.CanUint() || v.CanFloat():
		return "", false
	}
	return fmt.Sprint(v), true
}
