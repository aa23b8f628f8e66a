package instrument

import (
	"fmt"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/internal/instrument/support"
)

// ReportTo returns the setting that has a program write its report in a file.
func ReportTo(path string) string { return support.EnvReport + "=" + path }

// A Start is what a program reported of its initialisation.
type Start struct {
	// Unsuited is the key of a literal that does not suit its type, if any. None of the program's own code has run then.
	Unsuited string
	// Took has the time of each of [Program.Variables] that got its value, by index.
	Took map[int]time.Duration
	// Unfinished has the indices of the rest, if the program got as far as them.
	Unfinished []int
}

// Started reads a program's report.
func (p Program) Started(report string) Start {
	s, began := Start{Took: map[int]time.Duration{}}, false
	var before time.Duration
	for line := range strings.Lines(report) {
		var (
			word string
			n    uint
			at   time.Duration
		)
		switch _, err := fmt.Sscan(line, &word, &n, &at); {
		case err != nil:
		case word == support.Unsuited && n < uint(len(p.literals)):
			s.Unsuited = p.literals[n].key()
		case word == support.Began:
			began, before = true, at
		case word == support.Ready && n < uint(len(p.Variables)):
			s.Took[int(n)], before = at-before, at
		}
	}
	for i := range p.Variables {
		if _, ready := s.Took[i]; began && !ready {
			s.Unfinished = append(s.Unfinished, i)
		}
	}
	return s
}
