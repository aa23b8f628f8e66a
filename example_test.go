package neurolab_test

import (
	"fmt"
	"io/fs"

	"github.com/neurolab-go/neurolab"
)

func Example() {
	fmt.Println(fs.Glob(neurolab.Source, "notebooks/01-*.ipynb"))
	// Output: [notebooks/01-intermittency.ipynb] <nil>
}
