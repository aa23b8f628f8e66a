package support

import (
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"
	"weak"
)

// inside is where package source finds an [insider]. Neither package can
// import the other, so they share a variable by its name in the linker.
//
//go:linkname inside neurolab.inside1
var inside any

// Variables gives a pointer to the package-level variable with a name, or nil.
// It is an interface, so that to offer it is not to depend on any of them.
type Variables interface{ Variable(name string) any }

// An insider shows a program to itself.
type insider struct {
	Variables
	setLogger func(Logger)
}

// Offer lets package source see the program's variables, and the files that it uses.
func Offer(v Variables, setLogger func(Logger)) bool {
	inside = &insider{v, setLogger}
	return true
}

type closure struct {
	number   int
	captured func() []any
}

// closures has those that are alive, by a weak pointer to each.
var closures sync.Map

func addressOf(function any) *byte { return (*[2]*byte)(unsafe.Pointer(&function))[1] }

// Closure returns a function that calls a literal, and notes which of the file's
// that is, counting from 1, and how to get pointers to what it captures. A weak pointer needs
// a closure on the heap, which the literal itself may not be.
//
//go:noinline
func Closure[T any](f func() (T, error), number int, captured func() []any) func() (T, error) {
	outer := func() (T, error) { return f() }
	note(outer, closure{number, captured})
	return outer
}

// note is kept out of the generic function, which each cell must compile anew.
//
//go:noinline
func note(function any, c closure) {
	key := weak.Make(addressOf(function))
	closures.Store(key, c)
	runtime.AddCleanup(addressOf(function), func(key weak.Pointer[byte]) { closures.Delete(key) }, key)
}

// Literal returns what [Closure] noted for a function, if anything.
//
//go:noinline
func (insider) Literal(function any) (number int, captured func() []any) {
	if !strings.HasPrefix(runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name(), reflect.TypeFor[closure]().PkgPath()+".Closure[") {
		return 0, nil
	}
	found, _ := closures.Load(weak.Make(addressOf(function)))
	c, _ := found.(closure)
	return c.number, c.captured
}
