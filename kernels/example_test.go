package kernels_test

import (
	"context"
	"fmt"

	"github.com/neurolab-go/neurolab/kernels"
)

// Jupyter writes the connection file, and passes its path to the kernel that it starts.
func ExampleServe() {
	fmt.Println(kernels.Serve(context.Background(), "absent.json", kernels.Options{}, nil))
	// Output: reading the connection file: open absent.json: no such file or directory
}
