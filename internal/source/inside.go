package source

import _ "unsafe" // for linkname

// An Insider shows a program to itself. Our kernel builds one into each cell that imports memo.
type Insider interface {
	// Variable returns a pointer to a package-level variable, or nil.
	Variable(name string) any
	// Literal returns which of its file's function literals one is, counting from 1, and how to get pointers to what it captures, or nil.
	Literal(function any) (number int, captured func() []any)
	// Watch has hear told of each use of a file or of the environment, and reports whether it will be.
	Watch(hear func(operation, name string)) bool
}

// inside is set by package instrument/support, which is compiled apart from the library.
//
//go:linkname inside neurolab.inside1
var inside any

// Inside returns the program's [Insider]. On a stock GoNB, it is one that knows nothing.
func Inside() Insider {
	if insider, ok := inside.(Insider); ok {
		return insider
	}
	return outsider{}
}

type outsider struct{}

func (outsider) Variable(string) any             { return nil }
func (outsider) Literal(any) (int, func() []any) { return 0, nil }
func (outsider) Watch(func(string, string)) bool { return false }
