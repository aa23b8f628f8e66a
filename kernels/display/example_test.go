package display_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/kernels/display"
)

// In a cell, this shows a formula. Elsewhere there is no kernel to take it.
func Example() {
	fmt.Println(display.Markdown(`$e^{i\pi} = -1$`))
	// Output: this program is not running in a notebook cell
}
