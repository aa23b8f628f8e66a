package runner

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// noteFailure has the cell at which a run stopped show why, if its kernel could not say: it was interrupted, or it died.
func (j *Job) noteFailure(err error) {
	at := slices.IndexFunc(j.Cells, func(c *ipynb.Cell) bool { return c.Type == "code" && c.Number() == 0 })
	failure := &wire.Failure{Name: "Interrupted", Value: "the run was stopped here"}
	if stopped := new(notebook.CellError); errors.As(err, &stopped) {
		at = slices.IndexFunc(j.Cells, func(c *ipynb.Cell) bool { return c.Type == "code" && c.Number() == stopped.Number })
		failure = &wire.Failure{Name: "Error", Value: stopped.Reason}
	}
	if failure.Traceback = []string{failure.Name + ": " + failure.Value}; at >= 0 &&
		!slices.ContainsFunc(j.Cells[at].Outputs, func(o *ipynb.Output) bool { return o.Type == "error" }) {
		j.Cells[at].Outputs = append(j.Cells[at].Outputs, &ipynb.Output{Type: "error", Failure: failure})
	}
}

// SaveFailed writes a failed run's notebook beside where a good one would have gone, and returns its path. It replaces no file.
func (j *Job) SaveFailed(output string, data []byte) (string, error) {
	stem := strings.TrimSuffix(output, filepath.Ext(output))
	if info, err := os.Stat(output); err == nil && !info.Mode().IsRegular() {
		stem = j.Name
	}
	for n, path := 2, stem+".failed.ipynb"; ; n++ {
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			_, err = f.Write(data)
			return path, errors.Join(err, f.Close())
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
		path = fmt.Sprintf("%s.failed-%d.ipynb", stem, n)
	}
}
