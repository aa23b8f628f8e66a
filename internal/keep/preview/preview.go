// Package preview shows any value briefly, as the last expression of a cell.
//
// Its source is compiled beside each cell, so it uses the standard library
// alone, and little of that. It never looks a method up through reflect, which
// would have the linker keep every method of the program.
package preview

import (
	"fmt"
	"reflect"
	"strings"
)

// No preview has more text than this.
const (
	mostLines = 60
	mostText  = 8 << 10
)

// A detail says how much of a value to show.
type detail struct {
	// items bounds the elements of the value itself, and inner those of its parts.
	items, inner int
	fields       int
	depth        int
	// text bounds the bytes of a string. One that is a part gets a tenth.
	text int
}

// details are tried in turn, until the result is small enough.
var details = []detail{
	{100, 12, 50, 8, 2000},
	{20, 6, 50, 6, 2000},
	{6, 6, 50, 4, 1000},
	{6, 4, 50, 3, 1000},
	{6, 4, 50, 2, 600},
	{6, 2, 50, 1, 400},
	{2, 2, 6, 1, 40},
}

// Of returns a value as text, of at most 60 lines and 8 kB, and says in it what
// is left out. For a sampled series it also returns up to 64 kB of HTML, with a
// plot. A series is a matrix with the method
//
//	Axes() (names, units []string, start, rate float64)
//
// and a matrix is whatever has Dims and At, as in gonum.
func Of(value any) (text, html string) {
	if value == nil {
		return "nil", ""
	}
	v := addressable(reflect.ValueOf(value))
	if s, ok := methodsOf(v).(series); ok {
		if failure := caught(func() { text, html = summarise(nameOf(v), s) }); failure == "" {
			return text, html
		}
	}
	p := printer{open: map[identity]bool{}, ends: map[identity][]entry{}, widths: map[identity]int{}}
	for _, p.detail = range details {
		p.steps = 0
		if text = p.show(v, 0); !p.spent() && len(text) <= mostText && strings.Count(text, "\n") < mostLines {
			return text, ""
		}
	}
	return typeName(v.Type()) + " (too large to show)", ""
}

// A printer walks one value. All the values that it handles are addressable, and none is read-only.
type printer struct {
	detail
	// steps counts the values visited at this detail.
	steps int
	// open has what is being shown, further up.
	open map[identity]bool
	// ends and widths remember what takes a pass over a whole map or grid, which a value may hold many times.
	ends   map[identity][]entry
	widths map[identity]int
}

type identity struct {
	t       reflect.Type
	address uintptr
	length  int
}

func identify(v reflect.Value) identity {
	switch v.Kind() {
	case reflect.Array:
		return identity{v.Type(), v.Addr().Pointer(), 0}
	case reflect.Slice:
		return identity{v.Type(), v.Pointer(), v.Len()}
	}
	return identity{v.Type(), v.Pointer(), 0}
}

// spent reports whether more has been visited than could be shown, so that the attempt is lost.
func (p *printer) spent() bool { return p.steps > mostText }

func addressable(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

func (p *printer) show(v reflect.Value, depth int) string {
	if p.steps++; p.spent() {
		return ""
	}
	if v.Kind() == reflect.Interface && !v.IsNil() {
		v = addressable(v.Elem())
	}
	if text, ok := p.byMethod(v, depth); ok {
		return text
	}
	switch v.Kind() {
	case reflect.Interface:
		return "nil"
	case reflect.String:
		return quoted(v.String(), p.room(depth))
	case reflect.Struct:
		return p.structure(v, depth)
	case reflect.Array:
		return p.list(v, depth)
	case reflect.Slice, reflect.Map, reflect.Pointer, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return p.reference(v, depth)
	}
	return scalar(v)
}

func (p *printer) reference(v reflect.Value, depth int) string {
	id := identify(v)
	switch kind := v.Kind(); {
	case v.IsNil() && depth == 0:
		return "nil " + typeName(v.Type())
	case v.IsNil():
		return "nil"
	case kind != reflect.Slice && kind != reflect.Map && kind != reflect.Pointer:
		return typeName(v.Type())
	case p.open[id]:
		return "<cycle: " + typeName(v.Type()) + ">"
	}
	p.open[id] = true
	defer delete(p.open, id)
	switch {
	case v.Kind() == reflect.Slice:
		return p.list(v, depth)
	case v.Kind() == reflect.Map:
		return p.mapping(v, depth)
	case v.Elem().Kind() != reflect.Pointer && v.Elem().Kind() != reflect.Interface:
		return "&" + p.show(v.Elem(), depth)
	case depth >= p.depth:
		return "&…"
	}
	return "&" + p.show(v.Elem(), depth+1) // a chain of pointers can be of any length
}

// room returns how many bytes of a text to show.
func (p *printer) room(depth int) int {
	if depth == 0 {
		return p.text
	}
	return max(p.text/10, 40)
}

// limit returns how many elements to show.
func (p *printer) limit(depth int) int {
	switch {
	case depth >= p.depth:
		return 0
	case depth == 0:
		return p.items
	}
	return p.inner
}

// gap stands among indices for those that are left out.
const gap = -1

// chosen returns all of n indices if they are within a limit, and otherwise a few at each end.
func chosen(n, limit int) (indices []int) {
	for i := 0; i < n; i++ {
		if end := min(limit/2, mostAtAnEnd); n > limit && i == end {
			indices, i = append(indices, gap), n-end-1
		} else {
			indices = append(indices, i)
		}
	}
	return indices
}

const mostAtAnEnd = 5

// caught calls the value's own code, and returns what that panicked with, or "".
func caught(f func()) (failure string) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case string, error:
			failure = "panicked: " + label(fmt.Sprint(r), 120)
		default: // it could be cyclic
			failure = "panicked with a " + typeName(reflect.TypeOf(r))
		}
	}()
	f()
	return ""
}
