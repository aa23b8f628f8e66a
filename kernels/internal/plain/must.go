package plain

import (
	"fmt"
	"sync"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// In a browser it panics, so that a live experiment can show the error and go on.
const must = `import %s "os"
import %s "runtime"

// Must returns a call's value, or stops the cell with its error, and no stack trace.
func Must[T any](value T, err error) T {
	if err != nil && %[2]s.GOOS == "js" {
		panic(err)
	}
	if err != nil {
		%[1]s.Stderr.WriteString("Error: " + err.Error() + "\n")
		%[1]s.Exit(1)
	}
	return value
}`

var mustParsed = sync.OnceValue(func() cells.Parsed {
	cell, _ := cells.Split(fmt.Sprintf(must, Prefix+"OS", Prefix+"Runtime")) // it has no commands, and parses
	cell.Label = "the kernel's Must"
	parsed, _ := cell.Parse()
	return parsed
})

// WithMust returns some declarations with the kernel's Must, unless they have their own.
func WithMust(m cells.Memory) cells.Memory {
	if _, declared := m.Remove("Must"); declared {
		return m
	}
	return m.Merge(mustParsed())
}
