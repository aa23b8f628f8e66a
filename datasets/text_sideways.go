package datasets

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// minSideways is the length of the shortest rows that may be taken as channels unasked.
const minSideways = 50

// describeSideways reads a table with a channel in each row, perhaps after its
// name, if the options say so or if the table is much wider than it is long.
func (r *Recording) describeSideways(src *io.SectionReader, top *table.Reader, opt Options) (sideways bool, err error) {
	first := top.Head[0].Fields
	isWord := func(field string) bool { return !table.IsNumber(field) && !table.Missing(field) }
	if opt.Samples == "rows" || (opt.Samples == "" && (top.Columns < minSideways || opt.Header == "yes" || slices.ContainsFunc(first[1:], isWord))) {
		return false, nil
	}
	t, err := table.NewReader(io.NewSectionReader(src, 0, src.Size()), opt.Options)
	if err != nil {
		return false, err
	}
	labels := 0
	if isWord(first[0]) {
		labels = 1
	}
	var channels []Channel
	for row, err := range t.Rows() {
		if err != nil {
			return false, err
		}
		if opt.Samples == "" && (2*len(channels) >= t.Columns || isClock(row.Fields[0])) {
			return false, nil
		}
		if err := t.CheckWidth(row); err != nil {
			return false, err
		}
		for _, field := range row.Fields[labels:] {
			if _, err := t.Number(field); err != nil {
				return false, row.Errorf("%w", err)
			}
		}
		c := Channel{Rate: cmp.Or(opt.Rate, preambleRate(t)), Samples: t.Columns - labels, index: len(channels)}
		if labels == 1 {
			c.Name = strings.Clone(row.Fields[0]) // so that the long line can be freed
		}
		if channels = append(channels, c); len(channels) > MaxChannels || c.Samples == 0 {
			return false, fmt.Errorf("rows as channels would make over %d channels, or none with samples; check the samples option", MaxChannels)
		}
	}
	if r.Channels, r.Notes = channels, append(r.Notes, t.Notes()...); opt.Samples == "" {
		r.note("the table is %d × %d, so its rows were taken as channels; set the samples option to rows if they are samples", len(channels), t.Columns)
	}
	r.scanner = sidewaysFile{opt.Options, labels}
	return true, nil
}

// A sidewaysFile is a table with a channel in each row, after so many fields of labels.
type sidewaysFile struct {
	options table.Options
	labels  int
}

func (s sidewaysFile) scan(src *io.SectionReader, channels []Channel, from, to int, put func(t, k int, v float64) error) error {
	reader, err := table.NewReader(src, s.options)
	if err != nil {
		return err
	}
	index, left := 0, len(channels)
	for row, err := range reader.Rows() {
		for k, c := range channels {
			if c.index == index {
				left--
				for t := from; err == nil && t < to; t++ {
					err = putField(reader, row, s.labels+t, t, k, put)
				}
			}
		}
		if index++; err != nil || left == 0 {
			return err
		}
	}
	return errChanged
}
