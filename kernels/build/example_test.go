package build_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"

	"github.com/neurolab-go/neurolab/kernels/build"
)

func Example() {
	ctx := context.Background()
	m, err := build.Open(ctx, "", os.Environ())
	if err != nil {
		log.Fatal(err)
	}
	path, err := m.Build(ctx, build.Request{Source: `package main; import "fmt"; func main() { fmt.Print(6 * 7) }`, Imports: []string{"fmt"}})
	if err != nil {
		log.Fatal(err)
	}
	out, err := exec.Command(path).Output()
	fmt.Println(string(out), err, m.Close())
	// Output: 42 <nil> <nil>
}
