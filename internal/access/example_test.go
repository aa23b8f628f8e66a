package access_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/internal/access"
)

func Example() {
	access.Listen(func(path string) { fmt.Println(path) })
	access.File("night.edf")
	// Output: night.edf
}
