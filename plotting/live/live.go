// Package live gives a figure sliders that run the Go model again:
//
//	gain := live.Slider("gain", 0, 2, 0.05, 1)
//	live.Show(func() *plotting.Figure {
//		return plotting.Curve(func(x float64) float64 { return math.Tanh(gain.Value() * x) }, -3, 3)
//	}, gain)
//
// The cell's own program is compiled to WebAssembly and runs in a Worker of the
// page, so the sliders work in a saved notebook or a report, with no kernel.
// There it runs from the start as far as [Show], on one core and with no disk:
// keep what comes before Show, and the notebook's initialisers, short.
//
// What the cell reads through package datasets or [plotting.ReadCSV], and the
// kept values that it uses, travel in the output, up to [MaxData] bytes. The
// figure says so, since anyone who is sent it has those data.
package live

import (
	"errors"

	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// MaxData is the most bytes of data that one experiment carries: just under two million samples.
const MaxData = 16_000_000

// Show draws the figure that draw returns, and again whenever the reader
// changes a control. draw reads the controls through their Value methods.
func Show(draw func() *plotting.Figure, controls ...Control) {
	shown++
	show(shown, draw, controls)
}

// shown numbers a cell's experiments, so that each Worker knows at which to stay.
var shown int

func drawing(draw func() *plotting.Figure) (*web.Drawing, error) {
	d, err := draw().Drawing()
	if err == nil && d.Figure.Table != nil {
		return nil, errors.New("a live experiment must return a chart, not a table")
	}
	return d, err
}
