package value

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"unsafe"
)

// A Part is one variable, one block of memory or one map. It has the same id in
// every program, so what is not loaded can go on referring to what is.
type Part struct {
	ID int
	// Refs has the parts that its bytes refer to, in order.
	Refs []int
	// Needs has what a program must link in order to read it, each after one of the prefixes below.
	Needs []string
	// Lost names, as a noun, what it holds that cannot be written.
	Lost string
}

// The kinds of need. A name has its package's path before it, as in *math/rand/v2.PCG.
const (
	NeedsType = "type "
	NeedsFunc = "func "
	// NeedsMethod is followed by a type, a blank and a name.
	NeedsMethod = "method "
	// NeedsSentinel is followed by a key of [Heap.Sentinels].
	NeedsSentinel = "error "
)

func (p *Part) need(what string) {
	if !slices.Contains(p.Needs, what) {
		p.Needs = append(p.Needs, what)
	}
}

// A Heap is the parts that one program has.
type Heap struct {
	// Fetch returns a part's bytes, in the buffer if it is given one, and the parts that they refer to.
	Fetch func(id int, buffer []byte) (data []byte, refs []int, err error)
	// Sentinels has, by their variables' names, the errors that are told by their addresses, as io.EOF is.
	Sentinels map[string]error
	// Tight leaves out what lies past the length of a slice.
	Tight bool

	// parts has each block as a slice, and ids those of the parts in the order that they were met.
	parts  map[int]reflect.Value
	ids    []int
	filled int
	names  map[unsafe.Pointer]string
}

func (h *Heap) add(id int, part reflect.Value) {
	if h.parts == nil {
		h.parts = map[int]reflect.Value{}
	}
	h.parts[id], h.ids = part, append(h.ids, id)
}

// Place says that a part is the variable that a pointer points to. All come before any is loaded.
func (h *Heap) Place(id int, pointer any) {
	p := reflect.ValueOf(pointer)
	h.add(id, reflect.SliceAt(p.Type().Elem(), p.UnsafePointer(), 1))
}

// Load fills the variables, and makes all that they refer to. It trusts that each is of the type that
// was saved. The error names, as a noun, what could not be made, in the part with the id that is returned.
func (h *Heap) Load() (failed int, err error) {
	defer func() {
		p := recover()
		if err, _ = p.(error); p != nil && err == nil {
			err = fmt.Errorf("something that no longer fits its type (%v)", p)
		}
	}()
	for ; h.filled < len(h.ids); h.filled++ {
		failed = h.ids[h.filled]
		part := h.parts[failed]
		memory, flat := flatMemory(part)
		data, refs, err := h.Fetch(failed, memory)
		switch r := (&reader{data: data, heap: h, refs: refs}); {
		case err != nil:
			panic(err)
		case flat:
		case part.Kind() == reflect.Map:
			r.fillMap(part, r.count())
		default:
			r.list(part)
		}
	}
	return 0, nil
}

// flatMemory returns the memory of a part whose bytes are just that.
func flatMemory(part reflect.Value) ([]byte, bool) {
	if part.Kind() == reflect.Slice && layoutOf(part.Type().Elem()).flat {
		return memoryOf(part), true
	}
	return nil, false
}

// Save calls put for each part that was placed or loaded, as it is now, and for each new one that those
// refer to. New parts are numbered from next. The bytes are put's only until it returns.
func (h *Heap) Save(next int, put func(p Part, data []byte) error) error {
	h.names = map[unsafe.Pointer]string{}
	for name, err := range h.Sentinels {
		// Several variables may have one error, as os.ErrExist and fs.ErrExist do.
		if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && (h.names[v.UnsafePointer()] == "" || name < h.names[v.UnsafePointer()]) {
			h.names[v.UnsafePointer()] = name
		}
	}
	g := &Graph{stored: true, heap: h, known: &Graph{}}
	if err := g.surveyHeap(); err != nil {
		return err
	}
	var data bytes.Buffer
	w := &writer{Graph: g, out: bufio.NewWriter(&data), next: next}
	for i := 0; i < len(h.ids); i++ { //nolint:intrange // the list grows
		data.Reset()
		w.part, w.err, w.numbers = Part{ID: h.ids[i]}, nil, nil
		memory, flat := flatMemory(h.parts[h.ids[i]])
		if !flat {
			w.whole(h.parts[h.ids[i]])
			memory = data.Bytes()
		}
		if w.err != nil {
			w.part, memory = Part{ID: w.part.ID, Lost: w.err.Error()}, nil
		}
		if err := put(w.part, memory); err != nil {
			return err
		}
	}
	return nil
}

func (g *Graph) surveyHeap() error {
	var blocks []reflect.Value
	err := g.Note(reflect.TypeFor[bool]())
	for _, id := range g.heap.ids {
		part := g.heap.parts[id]
		if part.Kind() == reflect.Map {
			g.surveyMap(part)
			g.tableOf(part).number = id
		} else if r := (region{part.UnsafePointer(), part.Type().Elem(), part.Len()}); r.size() > 0 {
			blocks, g.known.blocks = append(blocks, part), append(g.known.blocks, &block{r, id})
		}
	}
	slices.SortFunc(g.known.blocks, func(a, b *block) int { return cmp.Compare(a.from(), b.from()) })
	for _, b := range blocks {
		err = errors.Join(err, g.surveyAll(b))
	}
	return errors.Join(err, g.surveyPending(), g.merge())
}

// sentinelOf returns the name of the variable that holds a pointer as its error, or "".
func (h *Heap) sentinelOf(v reflect.Value) string {
	if h == nil || v.Kind() != reflect.Pointer {
		return ""
	}
	return h.names[v.UnsafePointer()]
}

// whole writes a block or a map.
func (w *writer) whole(part reflect.Value) {
	defer w.out.Flush() //nolint:errcheck // it writes to memory
	if part.Kind() == reflect.Slice {
		w.list(part)
		return
	}
	entries := w.tableOf(part).entries
	if refers(part.Type().Key()) {
		entries = w.sorted(entries)
	}
	w.number(len(entries))
	for _, entry := range entries {
		w.value(entry[0])
		w.value(entry[1])
	}
}

// sorted puts keys that have addresses in them in an order that is the same in the next program.
func (w *writer) sorted(entries [][2]reflect.Value) [][2]reflect.Value {
	var data bytes.Buffer
	scratch := &writer{Graph: w.Graph, out: bufio.NewWriter(&data), next: w.next}
	order, indices := make([]string, len(entries)), make([]int, len(entries))
	for i, entry := range entries {
		data.Reset()
		scratch.part, scratch.numbers = Part{}, nil
		scratch.value(entry[0])
		scratch.number(scratch.part.Refs...)
		_ = scratch.out.Flush() // it writes to memory
		order[i], indices[i] = data.String(), i
	}
	w.next = scratch.next
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(order[a], order[b]) })
	sorted := make([][2]reflect.Value, len(entries))
	for i, index := range indices {
		sorted[i] = entries[index]
	}
	return sorted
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
			panic(fmt.Errorf("the error %s, which the program no longer has as it was", name))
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
