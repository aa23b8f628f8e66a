package value

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"unsafe"
)

var errDamaged = errors.New("the stored value is damaged, or is of another type")

// Read sets what a pointer points to from what [Write] wrote. The graph known
// must have been summed, with the sum of the one that Write was given.
//
// It checks sizes, but trusts that each reference leads to memory of its type:
// give it only data that a checksum has vouched for.
func Read(data []byte, pointer any, known *Graph) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%w (%v)", errDamaged, p)
		}
	}()
	r := &reader{data: data[:len(data):len(data)], known: known}
	root := reflect.New(reflect.TypeOf(pointer)).Elem()
	if s := signatureOf(root.Type()); signature(r.bytes(len(s))) != s {
		return errDamaged
	}
	r.value(root)
	for i := 0; i < len(r.parts); i++ { //nolint:intrange // the list grows
		part := r.parts[i]
		if part.Kind() == reflect.Slice {
			r.list(part)
			continue
		}
		r.fillMap(part, r.entries[i])
	}
	if len(r.data) > 0 {
		return errDamaged
	}
	reflect.ValueOf(pointer).Elem().Set(root.Elem())
	return nil
}

// A reader undoes what a writer did. It panics on data that does not fit.
type reader struct {
	data  []byte
	known *Graph
	types []reflect.Type
	// parts has the blocks and maps by number, and entries the length of each.
	parts   []reflect.Value
	entries []int
	// heap is set for one of its parts, and refs then has the parts that are still to be referred to.
	heap *Heap
	refs []int
}

func (r *reader) bytes(n int) []byte {
	b := r.data[:n]
	r.data = r.data[n:]
	return b
}

func (r *reader) number() int {
	n, size := binary.Uvarint(r.data)
	if size <= 0 || int(n) < 0 {
		panic("a number is cut short")
	}
	r.bytes(size)
	return int(n)
}

// count reads a number of things that each take at least a byte.
func (r *reader) count() int {
	n := r.number()
	if n > len(r.data)+1 {
		panic("it is shorter than it says")
	}
	return n
}

func (r *reader) list(v reflect.Value) {
	if layoutOf(v.Type().Elem()).flat {
		r.fill(v)
		return
	}
	for i := range v.Len() {
		r.value(v.Index(i))
	}
}

func (r *reader) fillMap(m reflect.Value, entries int) {
	key, value := reflect.New(m.Type().Key()).Elem(), reflect.New(m.Type().Elem()).Elem()
	for range entries {
		key.SetZero()
		value.SetZero()
		r.value(key)
		r.value(value)
		m.SetMapIndex(key, value)
	}
}

func (r *reader) text() string { return string(r.bytes(r.number())) }

func (r *reader) fill(v reflect.Value) {
	memory := memoryOf(v)
	copy(memory, r.bytes(len(memory)))
}

func (r *reader) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case layoutOf(v.Type()).flat:
		r.fill(v)
	case kind == reflect.String:
		if n := r.number(); r.heap != nil && n >= longString {
			v.SetString(r.linkString(n))
		} else {
			v.SetString(string(r.bytes(n)))
		}
	case kind == reflect.Array:
		r.list(v)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			r.value(field(v, i))
		}
	default:
		switch way := r.number(); {
		case way == isNil:
		case kind == reflect.Interface:
			if t := r.typeOf(way); r.heap == nil || !r.linkBox(v, t) {
				inner := reflect.New(t).Elem()
				r.value(inner)
				v.Set(inner)
			}
		case way == isZone:
			v.Set(reflect.ValueOf(zones()[r.number()-1]))
		case r.heap != nil && way != isEmpty:
			r.link(v, way)
		case kind == reflect.Map:
			r.table(v, way)
		default:
			r.reference(v, way)
		}
	}
}

func (r *reader) typeOf(number int) reflect.Type {
	if number > len(r.types) {
		name := r.text()
		t, err := findType(name, signature(r.bytes(len(signature{}))))
		if err != nil {
			panic(err)
		}
		r.types = append(r.types, t)
	}
	return r.types[number-1]
}

// part returns a block or map that has been referred to before.
func (r *reader) part(way int) reflect.Value {
	if way == isKnown {
		return r.known.parts[r.number()-1]
	}
	return r.parts[r.number()-1]
}

func (r *reader) table(v reflect.Value, way int) {
	if way != isNew {
		v.Set(r.part(way).Convert(v.Type()))
		return
	}
	n := r.count()
	v.Set(reflect.MakeMapWithSize(v.Type(), n))
	r.parts, r.entries = append(r.parts, copyOf(v)), append(r.entries, n)
}

func (r *reader) reference(v reflect.Value, way int) {
	elem, offset := v.Type().Elem(), 0
	var b reflect.Value
	switch way {
	case isEmpty:
		b = reflect.MakeSlice(reflect.SliceOf(elem), 0, 0)
	case isOld, isKnown:
		b, offset = r.part(way), r.number()
	default:
		of := elem
		if way == isNewOfType {
			of = r.typeOf(r.number())
		}
		n := r.count()
		b, offset = reflect.MakeSlice(reflect.SliceOf(of), n, n), r.number()
		r.parts, r.entries = append(r.parts, b), append(r.entries, n)
	}
	r.point(v, b, offset)
}

// point sets a pointer or a slice to a place in a block.
func (r *reader) point(v, b reflect.Value, offset int) {
	elem, length, capacity := v.Type().Elem(), 1, 1
	if v.Kind() == reflect.Slice {
		length, capacity = r.number(), r.number()
	}
	if room := len(memoryOf(b)) - offset; room < 0 || elem.Size() > 0 && capacity > room/int(elem.Size()) {
		panic("a reference leads out of its block")
	}
	start := unsafe.Add(b.UnsafePointer(), offset)
	if v.Kind() == reflect.Slice {
		v.Set(reflect.SliceAt(elem, start, capacity).Slice(0, length))
	} else {
		v.Set(reflect.NewAt(elem, start))
	}
}
