package runner

import (
	"fmt"
	"io"
	"slices"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
)

// Admit refuses, before any of them runs, jobs that the kernel could not finish, and warns of what it may stumble on.
func Admit(jobs []*Job, kernel string, log io.Writer) error {
	for _, j := range jobs {
		needs := j.needs(kernel)
		if i := slices.IndexFunc(needs, func(n notebook.Need) bool { return n.Sure }); i >= 0 {
			return fmt.Errorf("%s cannot run on a stock GoNB: %v", j.Name, needs[i])
		}
	}
	Warn(jobs, kernel, log)
	return nil
}

// Warn names all in some jobs that the kernel lacks.
func Warn(jobs []*Job, kernel string, log io.Writer) {
	for _, j := range jobs {
		for _, need := range j.needs(kernel) {
			fmt.Fprintf(log, "warning: %s: %v\n", j.Name, need)
		}
	}
}

func (j *Job) needs(kernel string) []notebook.Need {
	if kernel != "gonb" || j.inAnotherLanguage() {
		return nil
	}
	return notebook.Needs(j.Notebook)
}
