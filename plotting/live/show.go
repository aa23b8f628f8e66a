//go:build !js

package live

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// programID ties a cell's figures to its program, which is an output of its
// own so that they need not wait for it.
var programID = rand.Text()

func show(number int, draw func() *plotting.Figure, controls []Control) {
	panel, err := controlPanel(number, controls)
	if err != nil {
		display.Fail(fmt.Errorf("live: %w", err))
	}
	d, err := drawing(draw)
	if err == nil {
		err = web.Show(d, panel)
	}
	if err == nil && number == 1 {
		err = showProgram()
	}
	if err != nil {
		display.Fail(err)
	}
}

func controlPanel(number int, controls []Control) (string, error) {
	if len(controls) == 0 {
		return "", errors.New("no control was given; list them after the function")
	}
	args, err := json.Marshal(arguments())
	if err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<div class="nl-inputs" role="group" aria-label="Live experiment" data-program="%s" data-experiment="%d" data-args="%s">`,
		programID, number, html.EscapeString(string(args)))
	for _, c := range controls {
		markup, err := c.markup()
		if err != nil {
			return "", err
		}
		b.WriteString(markup)
	}
	b.WriteString(`</div><div class="nl-actions"><button type="button" data-action="reset">Reset</button>` +
		`<button type="button" data-action="copy">Copy as Go</button><button type="button" data-action="stop" hidden>Stop</button>` +
		`<span class="nl-status" role="status">The controls need scripts, which have not run.</span></div>`)
	return b.String(), nil
}

func showProgram() error {
	slot := display.NewSlot()
	packed, err := program(func() {
		const waiting = "Building the experiment for the browser. The first one on a machine takes a minute."
		_ = slot.Show(display.Content{"text/plain": waiting, display.MIMEProgress: waiting, source.MIMEBuilding: waiting}) // the next Show reports a broken pipe
	})
	problem := ""
	if err != nil {
		problem = "The controls do not work, because the cell cannot be built for the browser: " + err.Error()
	}
	return slot.Show(display.Content{"text/plain": problem, "text/html": web.Program(programID, packed, problem)})
}
