package value

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"reflect"
	"time"
)

// The ways in which a pointer, slice or map is written.
const (
	isNil = iota
	// isEmpty refers to no memory.
	isEmpty
	isZone
	// isNew is followed by its block's length, and isNewOfType by its type too.
	isNew
	isNewOfType
	// isOld and isKnown are followed by a number: in this graph, and in the one that the reader has.
	isOld
	isKnown
	// isSentinel is followed by the name of a variable that holds the pointer.
	isSentinel
)

// Write writes the value that a pointer points to, for [Read]. Where it refers
// to memory of known, a graph that has been summed, only the place is written.
// The error names, as a noun, what cannot be written.
func Write(w io.Writer, pointer any, known *Graph) error {
	g := &Graph{stored: true, known: known}
	if err := g.Add(pointer); err != nil {
		return err
	}
	return g.write(w)
}

type writer struct {
	*Graph
	out     *bufio.Writer
	numbers map[reflect.Type]int
	err     error
	// For a heap, part is the one that is being written, and next the id of the next that is new.
	part Part
	next int
	// strings has the long ones that have been met, and inKey is set within a map's key.
	strings map[region]*block
	inKey   bool
}

func (w *writer) fail(err error) { w.err = cmp.Or(w.err, err) }

// write puts down the roots, and then each block and map in the order that it was first referred to.
func (g *Graph) write(to io.Writer) error {
	if err := g.merge(); err != nil {
		return err
	}
	w := &writer{Graph: g, out: bufio.NewWriter(to)}
	g.parts = nil
	for _, t := range g.tables {
		t.number = 0
	}
	for _, root := range g.roots {
		s := signatureOf(root.Type())
		w.bytes(s[:])
		w.value(root)
	}
	for i := 0; i < len(g.parts); i++ { //nolint:intrange // the list grows
		part := g.parts[i]
		if part.Kind() == reflect.Slice {
			w.list(part)
			continue
		}
		w.entries(g.tableOf(part), appendOrder)
	}
	return cmp.Or(w.err, w.out.Flush())
}

// bytes leaves a failure for Flush to report.
func (w *writer) bytes(b []byte) { _, _ = w.out.Write(b) }

func (w *writer) number(all ...int) {
	for _, n := range all {
		w.bytes(binary.AppendUvarint(w.out.AvailableBuffer(), uint64(n)))
	}
}

func (w *writer) text(s string) {
	w.number(len(s))
	_, _ = w.out.WriteString(s)
}

func (w *writer) list(v reflect.Value) {
	if layoutOf(v.Type().Elem()).flat {
		w.bytes(memoryOf(v))
		return
	}
	for i := range v.Len() {
		w.value(v.Index(i))
	}
}

// entries writes each key with all of it in place, since the reader must hash it before other parts are filled.
func (w *writer) entries(t *table, appendKey func([]byte, reflect.Value) []byte) {
	for _, i := range t.order(appendKey) {
		w.inKey = true
		w.value(t.keys.Index(i))
		w.inKey = false
		w.value(t.values.Index(i))
	}
}

func (w *writer) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case layoutOf(v.Type()).flat:
		w.bytes(memoryOf(v))
	case kind == reflect.String && w.heap != nil && v.Len() >= longString:
		w.linkString(v.String())
	case kind == reflect.String:
		w.text(v.String())
	case kind == reflect.Array:
		w.list(v)
	case refusal(v) != nil:
		w.fail(refusal(v))
	case kind == reflect.Struct:
		if v.Type() == reflect.TypeFor[time.Time]() && w.stored {
			// Its reading of the monotonic clock counts from the start of this process.
			v = copyOf(reflect.ValueOf(v.Interface().(time.Time).Round(0)))
		}
		for i := range v.NumField() {
			w.value(field(v, i))
		}
	case v.IsZero():
		w.number(isNil)
	case kind == reflect.Interface:
		if w.typeOf(v.Elem().Type()); w.heap != nil {
			w.linkBox(v)
		} else {
			w.value(copyOf(v.Elem()))
		}
	case w.heap != nil:
		w.link(v)
	case kind == reflect.Func:
		name, err := w.NameFunc(v)
		w.fail(err)
		w.number(isNew)
		w.text(name)
	case kind == reflect.Map:
		w.table(v)
	default:
		w.reference(v)
	}
}

// typeOf writes a type's number, which is never that of nil, and its name the first time.
func (w *writer) typeOf(t reflect.Type) {
	if n := w.numbers[t]; n > 0 {
		w.number(n)
		return
	}
	if w.numbers == nil {
		w.numbers = map[reflect.Type]int{}
	}
	w.numbers[t] = len(w.numbers) + 1
	s := signatureOf(t)
	w.number(w.numbers[t])
	w.text(t.String())
	if w.bytes(s[:]); w.stored {
		_, err := findType(t.String(), s)
		w.fail(err)
	}
	if w.heap != nil {
		w.part.need(NeedsType + spell(t))
	}
}

var errChanging = errors.New("something that another goroutine is changing")

func (w *writer) table(v reflect.Value) {
	switch t, known := w.tableOf(v), w.known.tableOf(v); {
	case known != nil:
		w.number(isKnown, known.number)
	case t == nil:
		w.err = errChanging
	case t.number > 0:
		w.number(isOld, t.number)
	default:
		w.parts = append(w.parts, copyOf(v))
		t.number = len(w.parts)
		w.number(isNew, t.keys.Len())
	}
}

// reference writes a pointer or a slice: its block, its offset in that, and a slice's length and capacity.
func (w *writer) reference(v reflect.Value) {
	r, ok := w.regionOf(v)
	b, known := w.blockOf(r), w.known.blockOf(r)
	switch zone := zoneOf(v); {
	case zone > 0:
		w.number(isZone, zone)
		return
	case !ok:
		w.number(isEmpty)
	case known != nil:
		w.number(isKnown, known.number, int(r.from()-known.from()))
		if v.Kind() == reflect.Slice {
			r.length = min(v.Cap(), int((known.to()-r.from())/r.elem.Size()))
		}
	case b == nil:
		w.err = errChanging
	case b.number > 0:
		w.number(isOld, b.number, int(r.from()-b.from()))
	default:
		w.parts = append(w.parts, b.slice())
		b.number = len(w.parts)
		w.introduce(b, r)
	}
	if v.Kind() == reflect.Slice {
		w.number(v.Len(), r.length)
	}
}

// introduce writes what a reader needs to make a block, and where a region lies in it.
func (w *writer) introduce(b *block, r region) {
	if b.elem == r.elem {
		w.number(isNew)
	} else {
		w.number(isNewOfType)
		w.typeOf(b.elem)
	}
	w.number(b.length, int(r.from()-b.from()))
}
