package value

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"reflect"
	"unsafe"
)

// whole writes a block or a map.
func (w *writer) whole(part reflect.Value) {
	defer w.out.Flush() //nolint:errcheck // it writes to memory
	if part.Kind() == reflect.Slice {
		w.list(part)
		return
	}
	t := w.tableOf(part)
	if w.number(t.keys.Len()); !refers(part.Type().Key()) {
		w.entries(t, appendOrder)
		return
	}
	// Keys with addresses in them go by the parts that they refer to, which are the same in the next program.
	var data bytes.Buffer
	scratch := &writer{Graph: w.Graph, out: bufio.NewWriter(&data), inKey: true}
	w.entries(t, func(order []byte, key reflect.Value) []byte {
		data.Reset()
		scratch.part, scratch.numbers, scratch.next = Part{}, nil, w.next
		scratch.value(key)
		scratch.number(scratch.part.Refs...)
		_ = scratch.out.Flush() // it writes to memory
		w.next = scratch.next
		return append(order, data.Bytes()...)
	})
}

// refer notes that the part in hand refers to another, which gets its id if it has none.
func (w *writer) refer(id *int, part func() reflect.Value) {
	if *id == 0 {
		*id = w.next
		w.next++
		w.heap.add(*id, part())
	}
	w.part.Refs = append(w.part.Refs, *id)
}

// link writes a function, a map, a pointer or a slice that is not nil.
func (w *writer) link(v reflect.Value) {
	switch v.Kind() {
	case reflect.Func:
		w.function(v)
	case reflect.Map:
		if t := w.tableOf(v); t == nil {
			w.fail(errChanging)
		} else {
			w.number(isNew)
			w.refer(&t.number, func() reflect.Value { return copyOf(v) })
		}
	default:
		w.linkBlock(v)
	}
}

// linkBlock also writes the block's type and length, since any part that refers to it may be the first to be read.
func (w *writer) linkBlock(v reflect.Value) {
	r, ok := w.regionOf(v)
	switch b := cmp.Or(w.known.blockOf(r), w.blockOf(r)); {
	case zoneOf(v) > 0:
		w.number(isZone, zoneOf(v))
	case w.heap.sentinelOf(v) != "":
		w.number(isSentinel)
		w.text(w.heap.sentinelOf(v))
		w.part.need(NeedsSentinel + w.heap.sentinelOf(v))
	case !ok:
		w.number(isEmpty)
	case b == nil:
		w.fail(errChanging)
	default:
		w.refer(&b.number, b.slice)
		w.introduce(b, r)
	}
	if v.Kind() == reflect.Slice {
		w.number(v.Len(), r.length)
	}
}

// link undoes [writer.link].
func (r *reader) link(v reflect.Value, way int) {
	switch {
	case v.Kind() == reflect.Func:
		r.function(v)
	case v.Kind() == reflect.Map:
		v.Set(r.referred(func() reflect.Value { return reflect.MakeMap(v.Type()) }).Convert(v.Type()))
	case way == isSentinel:
		name := r.text()
		if reflect.TypeOf(r.heap.Sentinels[name]) != v.Type() {
			panic(fmt.Errorf("the value of %s, which the program no longer has as it was", name))
		}
		v.Set(reflect.ValueOf(r.heap.Sentinels[name]))
	default:
		of := v.Type().Elem()
		if way == isNewOfType {
			of = r.typeOf(r.number())
		}
		n := r.number()
		r.point(v, r.referred(func() reflect.Value { return reflect.MakeSlice(reflect.SliceOf(of), n, n) }), r.number())
	}
}

// referred returns the next part that is referred to, and makes it if it is new.
func (r *reader) referred(blank func() reflect.Value) reflect.Value {
	if len(r.refs) == 0 {
		panic(io.ErrUnexpectedEOF)
	}
	id := r.refs[0]
	if r.refs = r.refs[1:]; !r.heap.parts[id].IsValid() {
		r.heap.add(id, blank())
	}
	return r.heap.parts[id]
}

// boxOf returns the memory in which an interface holds a struct or an array, if that is to be a part.
// Copies of the interface share it, and a tree that shares its branches would otherwise be written out in full.
func (g *Graph) boxOf(v reflect.Value) (region, bool) {
	inner := v.Elem()
	if kind := inner.Kind(); g.heap == nil || kind != reflect.Struct && kind != reflect.Array ||
		inner.Type().Size() <= unsafe.Sizeof(uintptr(0)) || !refers(inner.Type()) || inner.IsZero() {
		return region{}, false
	}
	return region{*dataWord(v), inner.Type(), 1}, true
}

func dataWord(v reflect.Value) *unsafe.Pointer {
	return &(*[2]unsafe.Pointer)(v.Addr().UnsafePointer())[1]
}

// linkBox writes what an interface holds.
func (w *writer) linkBox(v reflect.Value) {
	r, boxed := w.boxOf(v)
	if b := cmp.Or(w.known.blockOf(r), w.blockOf(r)); boxed && !w.inKey && b != nil {
		w.linkFixed(b, r)
		return
	}
	w.number(isEmpty)
	w.value(copyOf(v.Elem()))
}

// linkBox reports whether an interface holds a part, and if so sets it.
func (r *reader) linkBox(v reflect.Value, inner reflect.Type) bool {
	way := r.number()
	if way == isEmpty {
		return false
	}
	box := reflect.New(reflect.PointerTo(inner)).Elem()
	r.link(box, way)
	v.Set(reflect.Zero(inner))
	*dataWord(v) = box.UnsafePointer()
	return true
}

// longString is the length from which a string is a part, so that its copies are written once.
const longString = 4 << 10

// linkString writes one that is long, after its length.
func (w *writer) linkString(s string) {
	r := region{unsafe.Pointer(unsafe.StringData(s)), reflect.TypeFor[byte](), len(s)}
	b := cmp.Or(w.known.blockOf(r), w.strings[r], &block{region: r})
	if w.number(len(s)); w.inKey {
		w.number(isEmpty)
		_, _ = w.out.WriteString(s)
		return
	}
	w.strings[r] = b
	w.linkFixed(b, r)
}

func (w *writer) linkFixed(b *block, r region) {
	w.refer(&b.number, b.slice)
	w.heap.fixed[b.number] = true
	w.introduce(b, r)
}

func (r *reader) linkString(length int) string {
	way := r.number()
	if way == isEmpty {
		return string(r.bytes(length))
	}
	var start *byte
	r.link(reflect.ValueOf(&start).Elem(), way)
	return unsafe.String(start, length)
}
