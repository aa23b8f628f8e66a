package display

import (
	"fmt"
	"os"
	"runtime"
)

// Fail ends the cell with err's message and no stack trace. In a browser it
// panics with err instead, so that a live experiment can show it and go on.
func Fail(err error) {
	if runtime.GOOS == "js" {
		panic(err)
	}
	fmt.Fprintln(os.Stderr, "Error:", err)
	os.Exit(1)
}
