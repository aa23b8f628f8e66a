// Package studies is the work of neurolab measure: from files and folders to windows, from windows to
// rows that are kept as they come, and from those parts to one table.
package studies

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Request is all that decides a file's rows, besides the file and its stages.
type Request struct {
	// Program tells this build from others.
	Program  string
	Measures []measure.Measure
	Options  datasets.Options
	Channels []string
	KeepBad  bool
	// Window and Step are in seconds, or in samples if there is no rate. By chooses annotations.
	Window, Step float64
	By           string
	// Epoch is how long each line lasts in a list of stages.
	Epoch      float64
	Band       signal.Band
	Surrogates int
	Seed       uint64
}

// Check refuses what would suit no file.
func (r Request) Check() error {
	if r.Step != 0 && r.Window == 0 {
		return errors.New("--step needs --window")
	}
	return cmp.Or(param.AtLeast("--window", r.Window, 0), param.AtLeast("--step", r.Step, 0), param.Positive("--epoch", r.Epoch),
		param.Between("--surrogates", r.Surrogates, 0, surrogate.MaxCount), r.Options.Check())
}

// An Input is one recording, and whose it is.
type Input struct {
	Path                      string
	Subject, Group, Condition string
	// Stages is a second file of annotations, if there is one.
	Stages string
	// Failure says why it cannot be measured, where that is known before it is opened.
	Failure string
}

// A Log hears what the user should know, as a "note" or a "warning".
type Log func(kind, text string)

func (l Log) note(format string, args ...any) { l("note", fmt.Sprintf(format, args...)) }
func (l Log) warn(format string, args ...any) { l("warning", fmt.Sprintf(format, args...)) }

// A Shard is one of so many parts of the work. Its Index is from 1 to Count.
type Shard struct{ Index, Count int }

// Whole is the only shard of a study that is not divided.
var Whole = Shard{1, 1}

const mostShards = 100_000

// ParseShard reads "I/N". Shard 0 is shard N, so that a job array may count from 0 or from 1.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	i, err := strconv.Atoi(before)
	n, failure := strconv.Atoi(after)
	if err != nil || failure != nil || n < 1 || n > mostShards || i < 0 || i > n {
		return Shard{}, fmt.Errorf("--shard is %q; it must be I/N, as in 3/8, with I from 1 to N or from 0 to N−1, and N up to %d", text, mostShards)
	}
	return Shard{cmp.Or(i, n), n}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d-of-%d", s.Index, s.Count) }

// opens and owns deal the work out. Where there are files enough, each goes whole to one shard, and no other opens it.
func (s Shard) opens(file, files int) bool { return files < s.Count || file%s.Count == s.Index-1 }

func (s Shard) owns(chunk, file, files int) bool {
	return files >= s.Count || (file*s.Count/files+chunk)%s.Count == s.Index-1
}

// listed names a few of many.
func listed(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
