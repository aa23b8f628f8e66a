package value

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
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
	NeedsSentinel = "var "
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
	// Sentinels has, by their variables' names, the pointers that are told by their addresses, as io.EOF is.
	Sentinels map[string]any
	// Tight leaves out what lies past the length of a slice.
	Tight bool

	// parts has each block as a slice, and ids those of the parts in the order that they were met.
	parts  map[int]reflect.Value
	ids    []int
	filled int
	names  map[unsafe.Pointer]string
	// fixed has the parts that no code can change: long strings, and what interfaces hold.
	fixed map[int]bool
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
	h.names, h.fixed = map[unsafe.Pointer]string{}, map[int]bool{}
	for name, sentinel := range h.Sentinels {
		// Several variables may have one error, as os.ErrExist and fs.ErrExist do.
		if v := reflect.ValueOf(sentinel); v.Kind() == reflect.Pointer && (h.names[v.UnsafePointer()] == "" || name < h.names[v.UnsafePointer()]) {
			h.names[v.UnsafePointer()] = name
		}
	}
	g := &Graph{stored: true, heap: h, known: &Graph{}}
	if err := g.surveyHeap(); err != nil {
		return err
	}
	var data bytes.Buffer
	w := &writer{Graph: g, out: bufio.NewWriter(&data), next: next, strings: map[region]*block{}}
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

// sentinelOf returns the name of the variable that holds a pointer, if that is a sentinel, or "".
func (h *Heap) sentinelOf(v reflect.Value) string {
	if h == nil || v.Kind() != reflect.Pointer {
		return ""
	}
	return h.names[v.UnsafePointer()]
}

// Shares returns a part that was saved from an id on, and whose memory another heap has saved too.
func (h *Heap) Shares(o *Heap, from int) (id int, shares bool) {
	var theirs Graph
	maps := map[unsafe.Pointer]bool{}
	for _, part := range o.parts {
		if part.Kind() == reflect.Map {
			maps[part.UnsafePointer()] = true
		} else if r := (region{part.UnsafePointer(), part.Type().Elem(), part.Len()}); r.size() > 0 {
			theirs.blocks = append(theirs.blocks, &block{region: r})
		}
	}
	slices.SortFunc(theirs.blocks, func(a, b *block) int { return cmp.Compare(a.from(), b.from()) })
	for _, id := range h.ids {
		start := h.parts[id].UnsafePointer()
		if id >= from && !h.fixed[id] && (maps[start] || theirs.blockOf(region{start, reflect.TypeFor[byte](), 1}) != nil) {
			return id, true
		}
	}
	return 0, false
}
