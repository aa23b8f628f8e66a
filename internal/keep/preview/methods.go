package preview

import (
	"fmt"
	"reflect"
)

type matrix interface {
	Dims() (r, c int)
	At(i, j int) float64
}

// A series is a matrix with time down its rows. At a rate of 0, that is counted in steps.
type series interface {
	matrix
	Axes() (names, units []string, start, rate float64)
}

// A figure draws itself, which it can do only where it stands alone.
type figure interface{ Show() }

// methodsOf returns a value with all its methods, those of its pointer too, or nil if none should be called.
func methodsOf(v reflect.Value) any {
	if v.Kind() != reflect.Pointer {
		v = v.Addr()
	}
	if v.IsNil() || wraps(v.Type().Elem()) {
		return nil
	}
	return v.Interface()
}

// wraps reports whether a type embeds a matrix or a figure beside other fields, which that one's methods would hide.
func wraps(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || t.NumField() < 2 {
		return false
	}
	for i := range t.NumField() {
		if f := t.Field(i); f.Anonymous {
			for _, embedded := range []reflect.Type{f.Type, reflect.PointerTo(f.Type)} {
				if embedded.Implements(reflect.TypeFor[matrix]()) || embedded.Implements(reflect.TypeFor[figure]()) {
					return true
				}
			}
		}
	}
	return false
}

// nameOf names a value that is shown by its methods, for which a pointer makes no difference.
func nameOf(v reflect.Value) string { return typeName(reflect.Indirect(v).Type()) }

// byMethod shows a value that has a way of its own.
func (p *printer) byMethod(v reflect.Value, depth int) (text string, ok bool) {
	ok = true
	failure := caught(func() {
		switch x := methodsOf(v).(type) {
		case figure:
			text = nameOf(v)
		case series:
			text = headline(nameOf(v), x)
		case matrix:
			text = p.matrix(nameOf(v), x, depth)
		case error:
			text = worded(x.Error(), p.room(depth))
		case fmt.Stringer:
			text = worded(x.String(), p.room(depth))
		default:
			ok = false
		}
	})
	if failure != "" {
		return "<" + nameOf(v) + ": its method " + failure + ">", true
	}
	return text, ok
}

// hasWay reports whether byMethod would show a value.
func hasWay(v reflect.Value) bool {
	switch methodsOf(v).(type) {
	case figure, matrix, error, fmt.Stringer:
		return true
	}
	return false
}
