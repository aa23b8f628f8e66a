package value

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// A Func is a function value that another program could make again: a declared function, or a method with its receiver.
type Func struct {
	// Symbol is its name in the linker.
	Symbol string
	// Path is its package's, and Type is "" unless it is a method.
	Path, Type, Name string
	// Receiver has an address, if there is one.
	Receiver reflect.Value
}

// FuncOf takes a function that is not nil. The error names, as a noun, one whose captured values cannot be found.
func FuncOf(v reflect.Value) (Func, error) {
	closure := *(*unsafe.Pointer)(copyOf(v).Addr().UnsafePointer())
	f, receiver, err := parseSymbol(symbolAt(*(*uintptr)(closure)))
	if receiver != nil {
		f.Receiver = reflect.NewAt(closureOf(receiver), closure).Elem().Field(1)
	}
	return f, err
}

// closureOf returns the memory that a method value points to. The compiler lays it out so.
func closureOf(receiver reflect.Type) reflect.Type {
	return reflect.StructOf([]reflect.StructField{{Name: "F", Type: reflect.TypeFor[uintptr]()}, {Name: "R", Type: receiver}})
}

// parseSymbol also returns the type of a method value's receiver.
func parseSymbol(symbol string) (f Func, receiver reflect.Type, err error) {
	name, method := strings.CutSuffix(symbol, "-fm")
	name, _, generic := strings.Cut(name, "[")
	folder := strings.LastIndexByte(name, '/') + 1
	words := strings.Split(name[folder:], ".")
	f = Func{Symbol: symbol, Path: name[:folder] + strings.ReplaceAll(words[0], "%2e", "."), Name: words[len(words)-1]}
	switch {
	case generic:
		return f, nil, errors.New("a function that comes from a generic one (call that inside a function literal)")
	case f.Path == "reflect" || len(words) < 2 || len(words) > 3 || method && len(words) != 3 || len(words) == 3 && isLiteral(f.Name):
		return f, nil, errors.New("a function whose captured values cannot be seen, such as one that a package has returned (keep what it is made from instead)")
	case len(words) == 2:
		return f, nil, nil
	}
	if f.Type = strings.Trim(words[1], "(*)"); !method {
		return f, nil, nil
	}
	var found []reflect.Type
	for _, named := range linked() {
		if named[0].Name() == f.Type {
			found = append(found, slices.DeleteFunc(slices.Clone(named), func(t reflect.Type) bool { return t.PkgPath() != f.Path })...)
		}
	}
	if len(found) != 1 {
		return f, nil, fmt.Errorf("a method of %s, which is not one type that the program can find by name", f.Type)
	}
	if receiver = found[0]; f.Type != words[1] {
		receiver = reflect.PointerTo(receiver)
	}
	return f, receiver, nil
}

// isLiteral reports whether the last word of a symbol is one that the compiler has given to a function with no name.
func isLiteral(word string) bool {
	start := strings.TrimRight(word, "0123456789")
	return start != word && slices.Contains([]string{"", "func", "gowrap", "deferwrap"}, start) || strings.Contains(word, "-")
}

// need returns what a program must link to have the function.
func (f Func) need() string {
	switch {
	case f.Receiver.IsValid():
		return NeedsMethod + f.Path + "." + f.Type + " " + f.Name
	case f.Type == "":
		return NeedsFunc + f.Path + "." + f.Name
	case strings.Contains(f.Symbol, "(*"):
		return NeedsFunc + "(*" + f.Path + "." + f.Type + ")." + f.Name
	}
	return NeedsFunc + "(" + f.Path + "." + f.Type + ")." + f.Name
}

// symbolAt returns the name of the function that starts at an address, and not that of one which is inlined there.
func symbolAt(entry uintptr) string {
	for pc := entry; entryOf(pc) == entry; pc++ {
		// The runtime describes an inlined call afresh each time that it is asked.
		if f := runtime.FuncForPC(pc); f == runtime.FuncForPC(pc) {
			return f.Name()
		}
	}
	return ""
}

func entryOf(pc uintptr) uintptr {
	if f := runtime.FuncForPC(pc); f != nil {
		return f.Entry()
	}
	return 0
}

// entries has the address of each function in the program, by its name.
var entries = sync.OnceValue(func() map[string]uintptr {
	all := map[string]uintptr{}
	here := entryOf(reflect.ValueOf(entryOf).Pointer())
	for entry := here; entry != 0; entry = entryOf(entry - 1) {
		all[symbolAt(entry)] = entry
	}
	for entry := here; entry != 0; entry = entryOf(endOf(entry)) {
		all[symbolAt(entry)] = entry
	}
	return all
})

// endOf returns the first address past a function.
func endOf(entry uintptr) uintptr {
	step := uintptr(32)
	for entryOf(entry+step) == entry {
		step *= 2
	}
	last := entry
	for step /= 2; step > 0; step /= 2 {
		if entryOf(last+step) == entry {
			last += step
		}
	}
	return last + 1
}

func (w *writer) function(v reflect.Value) {
	f, err := FuncOf(v)
	if err != nil {
		w.fail(err)
		return
	}
	w.number(isNew)
	w.text(f.Symbol)
	w.bytes([]byte(Signature(v.Type())))
	if w.part.need(f.need()); f.Receiver.IsValid() {
		w.bytes([]byte(Signature(f.Receiver.Type())))
		w.value(f.Receiver)
	}
}

func (r *reader) function(v reflect.Value) {
	f, receiver, err := parseSymbol(r.text())
	entry := entries()[f.Symbol]
	if err != nil || entry == 0 || signature(r.bytes(len(signature{}))) != signatureOf(v.Type()) ||
		receiver != nil && signature(r.bytes(len(signature{}))) != signatureOf(receiver) {
		panic(fmt.Errorf("the function %s, which the program no longer has as it was", strings.TrimSuffix(f.Symbol, "-fm")))
	}
	closure := unsafe.Pointer(&entry)
	if receiver != nil {
		memory := reflect.New(closureOf(receiver))
		memory.Elem().Field(0).SetUint(uint64(entry))
		r.value(memory.Elem().Field(1))
		closure = memory.UnsafePointer()
	}
	*(*unsafe.Pointer)(v.Addr().UnsafePointer()) = closure
}
