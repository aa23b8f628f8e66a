// Package value writes Go values down whole, and reads them back in another
// run of the same code: unexported fields, interfaces, cycles, and slices or
// pointers that share memory.
//
// A [Graph] is some values with all that they refer to. Its bytes do not depend
// on addresses, so they also serve to tell whether two runs hold the same values.
// A [Heap] has the same encoding, but in parts, so that a program can read and change some values and leave the rest.
package value

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"
	"unsafe"
)

// A Graph is some values and all that they refer to. They must not change while it is in use.
type Graph struct {
	// NameFunc returns what stands for a function. Without it, functions are refused.
	NameFunc func(reflect.Value) (string, error)
	// Struct, if set, is shown each struct that refers to anything.
	Struct func(reflect.Value)

	// stored is set for values that will be read back, and not only compared.
	stored bool
	// known, if not nil, has memory that the reader will have too.
	known *Graph
	// heap is set for values that are written in parts. What cannot be written then spoils only its own part.
	heap *Heap

	roots   []reflect.Value
	types   []reflect.Type
	noted   map[reflect.Type]bool
	regions []region
	seen    map[region]bool
	tables  map[unsafe.Pointer]*table
	pending []reflect.Value

	// These are set when the graph is written: its blocks by address, and its blocks and maps by number.
	blocks []*block
	parts  []reflect.Value
}

// A region is the memory that one pointer or slice refers to.
type region struct {
	start  unsafe.Pointer
	elem   reflect.Type
	length int
}

func (r region) from() uintptr { return uintptr(r.start) }
func (r region) size() uintptr { return uintptr(r.length) * r.elem.Size() }
func (r region) to() uintptr   { return r.from() + r.size() }

func (r region) slice() reflect.Value { return reflect.SliceAt(r.elem, r.start, r.length) }

// Add takes in the value that a pointer points to. It fails on one that cannot be written down.
func (g *Graph) Add(pointer any) error {
	root := reflect.ValueOf(pointer)
	g.roots, g.pending = append(g.roots, root), append(g.pending, root)
	if err := g.Note(root.Type()); err != nil {
		return err
	}
	return g.surveyPending()
}

// surveyPending has a list of work, not recursion, so that a long chain of pointers needs no stack.
func (g *Graph) surveyPending() (err error) {
	for ; err == nil && len(g.pending) > 0; g.pending = g.pending[1:] {
		err = g.survey(g.pending[0])
	}
	return err
}

// Types returns every type that the values are made of, in the order that they were met.
func (g *Graph) Types() []reflect.Type { return g.types }

// Note takes in a type before any value of it. It fails on one whose values are not safe to read.
func (g *Graph) Note(t reflect.Type) error {
	if g.noted == nil {
		g.noted, g.seen, g.tables = map[reflect.Type]bool{}, map[region]bool{}, map[unsafe.Pointer]*table{}
	}
	if g.noted[t] {
		return nil
	}
	g.noted[t], g.types = true, append(g.types, t)
	switch name := t.PkgPath() + "." + t.Name(); {
	case name == "sync.Once":
		return nil
	case !g.stored && (name == "sync.Mutex" || name == "sync.RWMutex"):
		// This comes before any value is read: reading a map while another goroutine writes to it is fatal.
		return errors.New("a lock, so other goroutines may change it at any time")
	}
	for _, part := range partsOf(t) {
		if err := g.Note(part); err != nil {
			return err
		}
	}
	return nil
}

// survey finds what a value refers to. A struct or an array must have an address.
func (g *Graph) survey(v reflect.Value) error {
	t := v.Type()
	if !refers(t) {
		return nil
	}
	if err := refusal(v); err != nil && g.heap == nil {
		return err
	} else if err != nil {
		return nil //nolint:nilerr // it is found again as its part is written
	}
	switch t.Kind() {
	case reflect.Struct:
		if g.Struct != nil {
			g.Struct(v)
		}
		for i := range t.NumField() {
			if err := g.survey(field(v, i)); err != nil {
				return err
			}
		}
		return nil
	case reflect.Array:
		return g.surveyAll(v)
	}
	if v.IsZero() {
		return nil
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		r, ok := g.regionOf(v)
		if !ok || g.seen[r] || g.known.blockOf(r) != nil {
			return nil
		}
		if g.stored && g.heap == nil && t == reflect.TypeOf(errors.ErrUnsupported) {
			return errors.New("an error, of which errors.Is would not know a copy")
		}
		g.seen[r], g.regions = true, append(g.regions, r)
		if r.length == 1 {
			g.pending = append(g.pending, r.slice().Index(0))
			return nil
		}
		return g.surveyAll(r.slice())
	case reflect.Interface:
		if r, boxed := g.boxOf(v); !boxed {
			g.pending = append(g.pending, copyOf(v.Elem()))
		} else if !g.seen[r] && g.known.blockOf(r) == nil {
			g.seen[r], g.regions, g.pending = true, append(g.regions, r), append(g.pending, r.slice().Index(0))
		}
		return g.Note(v.Elem().Type())
	case reflect.Map:
		g.surveyMap(v)
		return nil
	}
	return g.surveyFunc(v)
}

func (g *Graph) surveyFunc(v reflect.Value) (err error) {
	switch {
	case g.heap != nil:
		if f, _ := FuncOf(v); f.Receiver.IsValid() {
			g.pending = append(g.pending, f.Receiver)
		}
	case g.NameFunc == nil:
		err = errors.New("a function")
	default:
		_, err = g.NameFunc(v)
	}
	return err
}

func (g *Graph) surveyAll(list reflect.Value) error {
	if !refers(list.Type().Elem()) {
		return nil
	}
	for i := range list.Len() {
		if err := g.survey(list.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// spareLimit is the most spare capacity, in bytes, that is stored with a short
// slice. A view of a matrix can grow into it, but a window of a huge array does not bring the rest along.
const spareLimit = 16 << 20

// regionOf returns the memory of a pointer or slice that is not nil, if it has any of its own.
func (g *Graph) regionOf(v reflect.Value) (region, bool) {
	r := region{v.UnsafePointer(), v.Type().Elem(), 1}
	if v.Kind() == reflect.Slice {
		if r.length = v.Len(); g.keepsSpare(r, v.Cap()-v.Len()) {
			r.length = v.Cap()
		}
	}
	return r, r.size() > 0 && zoneOf(v) == 0 && g.heap.sentinelOf(v) == ""
}

func (g *Graph) keepsSpare(r region, spare int) bool {
	if g.heap != nil {
		return !g.heap.Tight
	}
	return g.stored && g.known.blockOf(r) == nil && spare <= max(r.length, spareLimit/int(max(r.elem.Size(), 1)))
}

// zones are those that package time knows by their addresses.
func zones() []*time.Location { return []*time.Location{time.UTC, time.Local} }

// zoneOf returns a pointer's place among them, from 1, or 0.
func zoneOf(v reflect.Value) int {
	if v.Type() != reflect.TypeFor[*time.Location]() {
		return 0
	}
	return slices.Index(zones(), (*time.Location)(v.UnsafePointer())) + 1
}

// A block is memory that is written once, however many regions lie in it.
type block struct {
	region
	// number counts from 1, in the order of writing.
	number int
}

// merge joins the regions that overlap.
func (g *Graph) merge() error {
	regions := slices.Clone(g.regions)
	slices.SortStableFunc(regions, func(a, b region) int { return cmp.Or(cmp.Compare(a.from(), b.from()), cmp.Compare(b.to(), a.to())) })
	g.blocks = nil
	var last *block
	for _, r := range regions {
		switch {
		case last == nil || r.from() >= last.to():
			last = &block{region: r}
			g.blocks = append(g.blocks, last)
		case r.to() > last.to():
			elem := innermost(r.elem)
			if elem != innermost(last.elem) {
				return fmt.Errorf("a %v and a %v that overlap", last.elem, r.elem)
			}
			last.elem, last.length = elem, int((r.to()-last.from())/elem.Size())
		}
	}
	return nil
}

// blockOf returns the block that holds the whole of a region, or nil.
func (g *Graph) blockOf(r region) *block {
	if g == nil {
		return nil
	}
	i, _ := slices.BinarySearchFunc(g.blocks, r.from()+1, func(b *block, at uintptr) int { return cmp.Compare(b.from(), at) })
	if i == 0 || r.to() > g.blocks[i-1].to() || r.from() == g.blocks[i-1].to() {
		return nil
	}
	return g.blocks[i-1]
}

func (g *Graph) tableOf(v reflect.Value) *table {
	if g == nil {
		return nil
	}
	return g.tables[v.UnsafePointer()]
}

// field returns a field that can be read and set, even if it is unexported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

// copyOf gives a value an address.
func copyOf(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}

// memoryOf returns the bytes of a value that has an address, or of a slice's elements.
func memoryOf(v reflect.Value) []byte {
	if v.Kind() == reflect.Slice {
		return unsafe.Slice((*byte)(v.UnsafePointer()), uintptr(v.Len())*v.Type().Elem().Size())
	}
	return unsafe.Slice((*byte)(v.Addr().UnsafePointer()), v.Type().Size())
}
