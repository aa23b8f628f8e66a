// Package support is what a rewritten program calls. It is never imported by
// this path in a cell: its source is compiled beside the program, so that the
// two cannot be of different releases. So it uses the standard library alone,
// and little of that.
package support

import (
	"os"
	"strconv"
	"sync"
	"time"
)

// EnvReport names the variable that holds the path of a file, to which the
// program adds lines as it starts: a word, a number, and nanoseconds so far.
const EnvReport = "NEUROLAB_START"

// The words of those lines.
const (
	// Began comes before the first variable is initialised.
	Began = "began"
	// Ready says that the variable with the number has its value.
	Ready = "ready"
	// Unsuited says that the literal with the number does not suit its type.
	Unsuited = "unsuited"
)

var began = time.Now()

var reportFile = sync.OnceValue(func() *os.File {
	// A child of the program must not report too.
	defer os.Unsetenv(EnvReport)                                                         //nolint:errcheck // the name is valid
	f, _ := os.OpenFile(os.Getenv(EnvReport), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600) // with none, nobody is asking
	return f
})

func report(word string, n int) {
	if f := reportFile(); f != nil {
		_, _ = f.WriteString(word + " " + strconv.Itoa(n) + " " + strconv.FormatInt(int64(time.Since(began)), 10) + "\n")
	}
}

// Begin reports that the program's own variables are next.
func Begin() bool {
	report(Began, 0)
	return true
}

// Initialised reports the nth variable. Go initialises the earliest variable
// that it can, so one that is declared first and names it runs right after it.
func Initialised(n int, _ any) bool {
	report(Ready, n)
	return true
}
