// Package access tells package memo of the files that the library uses. Our
// kernel hears of every file from package os itself; on a stock GoNB, this is all there is.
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
