package preview

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

// fieldsOf returns the fields to show, and counts the rest. Another package's
// unexported fields are its own affair, unless they are all that there is.
func fieldsOf(t reflect.Type) (shown []reflect.StructField, hidden int) {
	var private []reflect.StructField
	for i := range t.NumField() {
		switch f := t.Field(i); {
		case f.Name == "_":
		case f.IsExported() || f.PkgPath == "main":
			shown = append(shown, f)
		default:
			private = append(private, f)
		}
	}
	if shown == nil {
		return private, 0
	}
	return shown, len(private)
}

// field returns one whose methods can be called, even if it is unexported.
func field(v reflect.Value, f reflect.StructField) reflect.Value {
	return reflect.NewAt(f.Type, v.Field(f.Index[0]).Addr().UnsafePointer()).Elem()
}

func (p *printer) structure(v reflect.Value, depth int) string {
	name := ""
	if v.Type().Name() != "" { // the fields say all that there is to say of any other
		name = typeName(v.Type())
	}
	fields, hidden := fieldsOf(v.Type())
	if depth >= p.depth && fields != nil {
		return name + "{…}"
	}
	var parts []string
	for _, f := range fields[:min(len(fields), p.fields)] {
		parts = append(parts, label(f.Name, 60)+": "+p.show(field(v, f), depth+1))
	}
	if len(fields) > p.fields {
		parts = append(parts, "… "+counted(len(fields)-p.fields, "more field"))
	}
	if hidden > 0 {
		parts = append(parts, fmt.Sprintf("… %d unexported", hidden))
	}
	return enclose(name+"{", parts, "}", depth, false)
}

func sized(v reflect.Value) string { return fmt.Sprintf("%s of %d", typeName(v.Type()), v.Len()) }

// list shows a slice or an array.
func (p *printer) list(v reflect.Value, depth int) string {
	if text, ok := p.bytes(v, depth); ok {
		return text
	}
	if columns := p.columns(v); columns > 0 {
		return p.grid(typeName(v.Type()), v.Len(), columns, depth, func(i, j int) reflect.Value { return v.Index(i).Index(j) })
	}
	if text, ok := p.table(v, depth); ok {
		return text
	}
	return p.elements(v, "[", "]", depth, isScalar(v.Type().Elem()), func(i int) string { return p.show(v.Index(i), depth+1) })
}

// elements shows those of a list or a map, and its size if any is left out.
func (p *printer) elements(v reflect.Value, opening, closing string, depth int, fill bool, element func(i int) string) string {
	var parts []string
	for _, i := range chosen(v.Len(), p.limit(depth)) {
		if i == gap {
			opening, parts = sized(v)+" "+opening, append(parts, "…")
		} else {
			parts = append(parts, element(i))
		}
	}
	return enclose(opening, parts, closing, depth, fill)
}

// bytes shows a slice of them as text, if what would be shown of it is.
func (p *printer) bytes(v reflect.Value, depth int) (string, bool) {
	if v.Kind() != reflect.Slice || v.Type().Elem() != reflect.TypeFor[byte]() || v.Len() == 0 {
		return "", false
	}
	b, room := v.Bytes(), p.room(depth)
	head, tail := "", ""
	if len(b) <= room {
		head = string(b)
	} else {
		head, tail = endsOf(string(slices.Concat(b[:room], b[len(b)-room:])), min(room, endRoom))
	}
	if !utf8.ValidString(head+tail) || strings.ContainsFunc(head+tail, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\r\n", r) }) {
		return "", false
	}
	if tail == "" {
		return fmt.Sprintf("[]byte(%q)", head), true
	}
	return fmt.Sprintf("[]byte(%q … %q) (%d bytes)", head, tail, len(b)), true
}
