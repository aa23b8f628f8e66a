package plotting

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// Show draws the figure in the cell's output. On a mistake it stops the cell
// with the message, as [display.Fail] does.
func (f *Figure) Show() {
	d, err := f.Drawing()
	if err == nil {
		err = web.Show(d, "")
	}
	if errors.Is(err, display.ErrNoKernel) {
		err = fmt.Errorf("plotting: %w; use Save to write the figure to a file", err)
	}
	if err != nil {
		display.Fail(err)
	}
}

// Save writes the figure as one HTML file that needs no network.
func (f *Figure) Save(path string) error {
	d, err := f.Drawing()
	if err != nil {
		return err
	}
	page, err := web.Page(d)
	if err != nil {
		return err
	}
	access.File(path)
	return os.WriteFile(path, []byte(page), 0o666)
}

// Drawing returns what a browser needs to draw the figure.
func (f *Figure) Drawing() (*web.Drawing, error) {
	s, err := f.Spec()
	if err != nil {
		return nil, err
	}
	d := &web.Drawing{Version: web.Version, Figure: s}
	for _, c := range f.charts(s) {
		c.Validate()
		option, err := json.Marshal(c.JSON())
		if err != nil {
			return nil, fmt.Errorf("plotting: the chart's options are not valid JSON: %w", err)
		}
		d.Charts = append(d.Charts, option)
	}
	return d, nil
}
