package value

import (
	"errors"
	"fmt"
	"hash/fnv"
	"reflect"
	"slices"
	"sync"
)

// partsOf returns the types that a type's values are directly made of.
func partsOf(t reflect.Type) []reflect.Type {
	switch t.Kind() {
	case reflect.Map:
		return []reflect.Type{t.Key(), t.Elem()}
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return []reflect.Type{t.Elem()}
	case reflect.Struct:
		var parts []reflect.Type
		for f := range t.Fields() {
			parts = append(parts, f.Type)
		}
		return parts
	}
	return nil
}

// closure returns some types, and all that they are made of.
func closure(types ...reflect.Type) []reflect.Type {
	var all []reflect.Type
	seen := map[reflect.Type]bool{}
	for ; len(types) > 0; types = types[1:] {
		if t := types[0]; !seen[t] {
			seen[t], all, types = true, append(all, t), append(types, partsOf(t)...)
		}
	}
	return all
}

// innermost returns what an array, or an array of arrays, is made of.
func innermost(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Array {
		t = t.Elem()
	}
	return t
}

// A layout is what matters about a type's memory.
type layout struct {
	// refers is set if it holds any pointer other than a string's.
	refers bool
	// flat is set if its bytes are its value: no pointer, and no padding.
	flat bool
}

var layouts sync.Map

func layoutOf(t reflect.Type) layout {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return layout{refers: true}
	case reflect.String:
		return layout{}
	case reflect.Array:
		return layoutOf(t.Elem())
	case reflect.Struct:
		if known, ok := layouts.Load(t); ok {
			return known.(layout)
		}
		l, filled := layout{refers: opaque(t) != nil, flat: opaque(t) == nil}, uintptr(0)
		for _, part := range partsOf(t) {
			inner := layoutOf(part)
			l.refers, l.flat, filled = l.refers || inner.refers, l.flat && inner.flat, filled+part.Size()
		}
		l.flat = l.flat && filled == t.Size()
		layouts.Store(t, l)
		return l
	}
	return layout{flat: true}
}

func refers(t reflect.Type) bool { return layoutOf(t).refers }

// opaque refuses a struct that stands for something outside its own memory.
func opaque(t reflect.Type) error {
	switch path := t.PkgPath(); {
	case path == "internal/poll":
		return errors.New("an open file or connection")
	case slices.Contains([]string{"runtime", "reflect", "internal/abi", "unique", "weak", "hash/maphash"}, path) || path == "sync" && t.Name() == "Cond":
		return fmt.Errorf("a %v, which means something in one process only", t)
	}
	return nil
}

// refusal names, as a noun, a value that no bytes can stand for.
func refusal(v reflect.Value) error {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		return opaque(v.Type())
	case kind == reflect.Chan && !v.IsZero():
		return errors.New("a channel")
	case kind == reflect.UnsafePointer && !v.IsZero():
		return errors.New("a pointer of no known type")
	}
	return nil
}

// A signature tells a type from another of the same name.
type signature [16]byte

var signatures sync.Map

// Signature returns a text that only a type with the same name and structure has.
func Signature(t reflect.Type) string {
	s := signatureOf(t)
	return string(s[:])
}

func signatureOf(t reflect.Type) signature {
	if known, ok := signatures.Load(t); ok {
		return known.(signature)
	}
	h := fnv.New128a()
	for _, part := range closure(t) {
		fmt.Fprintln(h, part.PkgPath(), part, part.Kind(), part.Size(), partsOf(part))
		if part.Kind() == reflect.Struct {
			for f := range part.Fields() {
				fmt.Fprintln(h, f.Name, f.Tag, f.Anonymous)
			}
		}
	}
	s := signature(h.Sum(nil))
	signatures.Store(t, s)
	return s
}

// linked has the types of this program, by name.
var linked = sync.OnceValue(func() map[string][]reflect.Type {
	byName := map[string][]reflect.Type{}
	for _, t := range closure(linkedTypes()...) {
		byName[t.String()] = append(byName[t.String()], t)
	}
	return byName
})

// findType returns the one type in this program that has a name and a signature.
func findType(name string, s signature) (reflect.Type, error) {
	found := slices.DeleteFunc(slices.Clone(linked()[name]), func(t reflect.Type) bool { return signatureOf(t) != s })
	if len(found) != 1 {
		return nil, fmt.Errorf("a %s, which is not one type that the program can find by name", name)
	}
	return found[0], nil
}
