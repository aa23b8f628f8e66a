package runner_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
)

func ExampleLoad() {
	jobs, err := runner.Load([]string{"intermittency", "nds"}, []string{"seed=2", "threshold=0.1"})
	for _, job := range jobs {
		fmt.Println(job.Name, notebook.Parameters(job.Notebook)[0].Value)
	}
	fmt.Println(err)
	// Output:
	// 01-intermittency 2
	// 02-nds 2
	// <nil>
}
