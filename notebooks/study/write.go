package study

import (
	"bufio"
	"encoding/csv"
	"io"
	"iter"
	"strconv"

	"github.com/neurolab-go/neurolab/internal/spreadsheet"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Opening is how the CSV file starts.
const Opening = "file,subject,group,condition,channel,start,"

// WriteCSV writes the rows as they come, under their headings. Text that a spreadsheet would run or rewrite gets an apostrophe before it.
func WriteCSV(to io.Writer, rows iter.Seq2[Row, error]) error {
	w := csv.NewWriter(to)
	fields := sweep.Column(columns, func(c column) string { return c.name })
	if err := w.Write(fields); err != nil {
		return err
	}
	for r, err := range rows {
		if err != nil {
			return err
		}
		for i, c := range columns {
			switch {
			case c.text != nil:
				fields[i] = spreadsheet.Escape(*c.text(&r))
			case c.number != nil:
				fields[i] = digits(*c.number(&r))
			case c.name == "version":
				fields[i] = strconv.Itoa(Version)
			default:
				fields[i] = spreadsheet.Escape(r.Settings.String())
			}
		}
		if err := w.Write(fields); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// WriteJSON writes a list, with a row on each line.
func WriteJSON(to io.Writer, rows iter.Seq2[Row, error]) error {
	// A failed write stays with the buffer, until Flush returns it.
	w, before := bufio.NewWriter(to), "\n"
	_ = w.WriteByte('[')
	for r, err := range rows {
		if err != nil {
			return err
		}
		line, _ := r.MarshalJSON()
		_, _ = w.WriteString(before + string(line))
		before = ",\n"
	}
	_, _ = w.WriteString("\n]\n")
	return w.Flush()
}
