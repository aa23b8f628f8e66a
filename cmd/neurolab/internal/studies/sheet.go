package studies

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// A sheet is a small table that goes with the recordings: of subjects, or of stages.
type sheet struct {
	*table.Reader
	rows []table.Row
	// gap is the first line that has an empty row above it, below the first row, or 0.
	gap int
}

func readSheet(path string) (*sheet, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	} else if !info.Mode().IsRegular() || info.Size() > 64<<20 {
		return nil, errors.New("it must be a text table of under 64 MB")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	}
	defer f.Close() //nolint:errcheck // it is only read
	s := &sheet{}
	if s.Reader, err = table.NewReader(f, table.Options{}); err != nil {
		return nil, err
	}
	for row, err := range s.Rows() {
		if err = cmp.Or(err, s.CheckWidth(row)); err != nil {
			return nil, err
		}
		if s.rows != nil && s.gap == 0 && s.EmptyAbove(row) != (table.Empty{}) {
			s.gap = row.Line
		}
		s.rows = append(s.rows, row)
	}
	// MNE writes its headings as a comment.
	if n := len(s.Preamble); n > 0 && strings.HasPrefix(strings.TrimSpace(s.Preamble[n-1]), "onset") && len(s.Split(s.Preamble[n-1])) == s.Columns {
		s.rows = slices.Insert(s.rows, 0, table.Row{Line: s.rows[0].Line - 1, Fields: s.Split(s.Preamble[n-1])})
	}
	return s, nil
}

var inSeconds = regexp.MustCompile(`[_ ](s|secs?|seconds)$`)

// column returns the place of the first of some headings that the sheet has, or −1. A unit in brackets, or an ending for seconds, is no part of a heading.
func (s *sheet) column(names ...string) int {
	plain := func(heading string) string {
		heading, _, _ = strings.Cut(strings.ReplaceAll(heading, "[", "("), "(")
		return strings.NewReplacer(" ", "", "_", "", "-", "").Replace(inSeconds.ReplaceAllString(strings.ToLower(heading), ""))
	}
	for _, name := range names {
		if i := slices.IndexFunc(s.rows[0].Fields, func(heading string) bool { return plain(heading) == plain(name) }); i >= 0 {
			return i
		}
	}
	return -1
}

func (s *sheet) lacks(what string) error {
	return s.rows[0].Errorf("no column is headed %s; the headings are %s", what, fmt.Sprintf("%.40q", s.rows[0].Fields))
}

// field is empty for a column that is not there, and for BIDS's mark of no value.
func field(row table.Row, column int) string {
	if column < 0 || row.Fields[column] == "n/a" {
		return ""
	}
	return row.Fields[column]
}
