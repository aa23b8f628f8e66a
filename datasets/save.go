package datasets

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/names"
	"github.com/neurolab-go/neurolab/datasets/internal/npy"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/spreadsheet"
	"github.com/neurolab-go/neurolab/neuro"
)

// Save writes x as CSV or as a NumPy array, by the path's ending: .csv or .npy.
// A file that is already there is replaced only once the new one is complete.
//
// The CSV has a first column of times, units in square brackets, and every digit
// of each value. The array is samples × channels of float64, with no names or rate.
func Save(path string, x *neuro.Trajectory) error {
	write := map[string]func(io.Writer, *neuro.Trajectory) error{".csv": writeCSV, ".npy": writeNPY}[strings.ToLower(filepath.Ext(path))]
	if write == nil {
		return fmt.Errorf("%s: the name must end in .csv or .npy; for a picture or a page, make a figure with plotting.Traces and save that", path)
	}
	if x.Len() == 0 {
		return fmt.Errorf("%s: the trajectory has no samples to save", path)
	}
	access.File(path)
	return cache.Stream(path, 0o666, func(file io.Writer) error {
		w := bufio.NewWriter(file)
		if err := cmp.Or(write(w, x), w.Flush()); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	})
}

func writeCSV(w io.Writer, x *neuro.Trajectory) error {
	out, fields := csv.NewWriter(w), []string{"step"}
	if x.Rate > 0 {
		fields[0] = "time [s]"
	}
	for c, name := range x.Names {
		if unit := x.Unit(c); unit != "" {
			name += " [" + unit + "]"
		}
		fields = append(fields, spreadsheet.Escape(names.Printable(name)))
	}
	err := out.Write(fields)
	for t := 0; err == nil && t < x.Len(); t++ {
		fields[0] = strconv.FormatFloat(x.Time(t), 'g', 15, 64)
		for c, v := range x.Row(t) {
			fields[c+1] = strconv.FormatFloat(v, 'g', -1, 64)
		}
		err = out.Write(fields)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

func writeNPY(w io.Writer, x *neuro.Trajectory) error {
	// NumPy pads the header so that the values start at a multiple of 64 bytes.
	const length = 128 - 10
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", x.Len(), x.Width())
	_, err := fmt.Fprintf(w, "%s\x01\x00%c\x00%-*s\n", npy.Magic, length, length-1, header)
	var value [8]byte
	for i := 0; err == nil && i < x.Len()*x.Width(); i++ {
		binary.LittleEndian.PutUint64(value[:], math.Float64bits(x.Data[i]))
		_, err = w.Write(value[:])
	}
	return err
}
