package source_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"log"

	"github.com/neurolab-go/neurolab/internal/source"
)

// The tests of package memo take this package through a real kernel.
func ExampleTypeParameters() {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package main\nfunc (t *Table[K, V]) Len() int { return 0 }", 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(source.TypeParameters(file.Decls[0]))
	// Output: [K V]
}
