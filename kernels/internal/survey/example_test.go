package survey_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/internal/survey"
)

func Example() {
	ctx := context.Background()
	module, err := build.Open(ctx, "", os.Environ())
	if err != nil {
		log.Fatal(err)
	}
	s := survey.Survey{Packages: func(paths []string) (map[string]build.Package, error) { return module.Packages(ctx, paths) }}
	fmt.Println(s.Calls([]string{"fmt"}, "String"), s.Calls([]string{"fmt"}, "Area"), s.Calls([]string{"sort"}, "Less"))
	fmt.Println(s.Writes([]string{"os.Create"}, nil), s.Writes([]string{"os.Open"}, nil), module.Close())
	// Output:
	// true false true
	// true false <nil>
}
