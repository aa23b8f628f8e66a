package source_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/neurolab-go/neurolab/internal/source"
)

// The tests of package memo take this package through a real kernel.
func ExampleProgram_Function() {
	dir, err := os.MkdirTemp("", "cell")
	if err != nil || os.WriteFile(filepath.Join(dir, "main.go"), []byte("package main\nfunc one() (int, error) { return 1, nil }"), 0o600) != nil {
		log.Fatal("cannot write the program")
	}
	p, err := source.Load(dir)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Function("main.go", 2) != nil, p.Function("main.go", 1) != nil, os.RemoveAll(dir))
	// Output: true false <nil>
}
