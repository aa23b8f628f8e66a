package studies

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/neuro/analysis/groups"
	"github.com/neurolab-go/neurolab/notebooks/study"
)

// A Table is a whole study's parts. It holds no rows, and reads them as they are wanted.
type Table struct {
	// files has, for each input, the shards that hold some of it.
	files [][]holder
	Summary
	adjusted map[float64]float64
	// plain says that all of its text is ASCII.
	plain bool
}

type holder struct {
	part
	dir   string
	shard int
}

// A Summary counts what a table has.
type Summary struct {
	Files, Rows, Lacking, Tests int
	// Failed has the files of which any part could not be read.
	Failed []string
}

// Err names the files that failed, if any did.
func (s Summary) Err() error {
	if s.Failed == nil {
		return nil
	}
	return fmt.Errorf("%d of %d files could not be measured in full: %s; the table has the reasons", len(s.Failed), s.Files, listed(s.Failed))
}

// Open returns the table of a study that was not divided.
func Open(parts string) (*Table, error) {
	m, err := readManifest(filepath.Join(parts, Whole.String()))
	if err != nil {
		return nil, err
	}
	return newTable([]*manifest{m})
}

// newTable reads the rows once, to check them and to count the tests.
func newTable(shards []*manifest) (*Table, error) {
	t := &Table{plain: true}
	places := map[int][]holder{}
	for _, m := range shards {
		for _, p := range m.Parts {
			places[p.Place] = append(places[p.Place], holder{p, m.dir, m.Shard.Index})
		}
	}
	for place := range shards[0].Inputs {
		holders := places[place]
		if holders == nil || slices.ContainsFunc(holders, func(h holder) bool { return h.Failure != holders[0].Failure }) {
			return nil, fmt.Errorf("the shards disagree about file %d of the study; run them again", place+1)
		}
		t.files = append(t.files, holders)
	}
	ps := map[float64]int{}
	for _, holders := range t.files {
		failed, err := eachRow(holders, func(r study.Row) bool {
			if t.Rows++; math.IsNaN(r.Value) {
				t.Lacking++
			}
			if !math.IsNaN(r.P) {
				ps[r.P], t.Tests = ps[r.P]+1, t.Tests+1
			}
			text := r.File + r.Subject + r.Group + r.Condition + r.Channel + r.Annotation + r.Events + r.Unit + r.Reason
			t.plain = t.plain && utf8.RuneCountInString(text) == len(text)
			return true
		})
		if err != nil {
			return nil, err
		}
		if t.Files++; failed {
			t.Failed = append(t.Failed, holders[0].Path)
		}
	}
	t.adjusted = groups.Discoveries(ps)
	return t, nil
}

// eachRow gives one file's rows by window, channel and measure, and reports whether any is a failure to read.
func eachRow(holders []holder, yield func(study.Row) bool) (failed bool, err error) {
	in := holders[0]
	labelled := func(r study.Row) bool {
		r.File, r.Subject, r.Group, r.Condition = in.Path, in.Subject, in.Group, in.Condition
		return yield(r)
	}
	lacking := study.Blank()
	if lacking.Reason = in.Failure; in.Failure != "" {
		labelled(lacking)
		return true, nil
	}
	for _, name := range in.Absent {
		if lacking.Channel, lacking.Reason = name, "the file has no such channel"; !labelled(lacking) {
			return true, nil
		}
	}
	failed = in.Absent != nil
	for chunk, err := range chunks(holders) {
		if err != nil {
			return failed, err
		}
		slices.SortStableFunc(chunk, func(a, b record) int { return cmp.Compare(a.Window, b.Window) })
		for _, kept := range chunk {
			if failed = failed || kept.Failed; slices.ContainsFunc(kept.Rows, func(r study.Row) bool { return !labelled(r) }) {
				return failed, nil
			}
		}
	}
	return failed, nil
}

// A cursor is a journal, and its next record.
type cursor struct {
	*journal
	holder
	head record
}

func (c *cursor) advance() (err error) {
	whole := true
	if c.Records--; c.Records >= 0 {
		c.head, whole, err = c.next()
	}
	if err == nil && !whole {
		err = fmt.Errorf("the rows of %s in %s are damaged; run that shard again", c.Path, c.dir)
	}
	return err
}

// chunks yields the records of each chunk in turn, from whichever shard has it.
func chunks(holders []holder) iter.Seq2[[]record, error] {
	return func(yield func([]record, error) bool) {
		var open []*cursor
		for _, h := range holders {
			if h.Records <= 0 {
				continue
			}
			j, err := openJournal(filepath.Join(h.dir, filepath.Base(h.Journal)))
			if err != nil {
				yield(nil, fmt.Errorf("the rows of %s in %s cannot be read (%w); run that shard again", h.Path, h.dir, errors.Unwrap(err)))
				return
			}
			defer j.file.Close() //nolint:errcheck // it is only read
			c := &cursor{journal: j, holder: h}
			if err := c.advance(); err != nil {
				yield(nil, err)
				return
			}
			open = append(open, c)
		}
		for len(open) > 0 {
			c := slices.MinFunc(open, func(a, b *cursor) int { return cmp.Compare(a.head.Chunk, b.head.Chunk) })
			var chunk []record
			var err error
			for number := c.head.Chunk; err == nil && c.Records >= 0 && c.head.Chunk == number; err = c.advance() {
				chunk = append(chunk, c.head)
			}
			if !yield(chunk, err) || err != nil {
				return
			}
			open = slices.DeleteFunc(open, func(c *cursor) bool { return c.Records < 0 })
		}
	}
}

func (t *Table) rows(yield func(study.Row, error) bool) {
	going := true
	for _, holders := range t.files {
		if _, err := eachRow(holders, func(r study.Row) bool {
			if !math.IsNaN(r.P) {
				r.Adjusted = t.adjusted[r.P]
			}
			going = yield(r, nil)
			return going
		}); err != nil {
			yield(study.Row{}, err)
			return
		}
		if !going {
			return
		}
	}
}

// Without this mark, Excel takes UTF-8 for the system's old code page. Other programs trip over it, so only a file that needs it has it.
const byteOrderMark = "\ufeff"

// Write writes the table as JSON or CSV. forFile says that a spreadsheet may open it.
func (t *Table) Write(to io.Writer, asJSON, forFile bool) error {
	if asJSON {
		return study.WriteJSON(to, t.rows)
	}
	if forFile && !t.plain {
		if _, err := io.WriteString(to, byteOrderMark); err != nil {
			return err
		}
	}
	return study.WriteCSV(to, t.rows)
}
