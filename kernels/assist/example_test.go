package assist_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/kernels/assist"
)

func ExampleIsComplete() {
	for _, code := range []string{"func f() {}", "func f() {", "%%\nfor {", "var s = `open", "!ls \\", "func )"} {
		fmt.Println(assist.IsComplete(code).Status)
	}
	// Output:
	// complete
	// incomplete
	// incomplete
	// incomplete
	// incomplete
	// invalid
}
