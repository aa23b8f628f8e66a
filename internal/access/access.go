// Package access tells package memo what reaches the library from outside: the
// files that it uses, and an interrupt. Our kernel hears of every file from
// package os itself; on a stock GoNB, this is all there is.
//
// It also tells package live what is read from those files, for the browser.
package access

import "sync/atomic"

var listener atomic.Pointer[func(path string)]

// Listen has a function told of each file from now on.
func Listen(hear func(path string)) { listener.Store(&hear) }

// File says that a file is about to be examined, read or written.
func File(path string) {
	if hear := listener.Load(); hear != nil {
		(*hear)(path)
	}
}

// Interrupted is set once the reader has interrupted the cell, and the cell has gone on.
var Interrupted atomic.Bool
