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

// programShown is set once the program is in the cell's output.
var programShown bool

func show(number int, draw func() *plotting.Figure, controls []Control) {
	inputs, err := inputsOf(controls)
	if err != nil {
		display.Fail(fmt.Errorf("live: %w", err))
	}
	d, err := drawing(draw)
	if err != nil {
		display.Fail(err)
	}
	if load, problem := gather(); problem != nil {
		err = showStill(d, problem)
	} else {
		err = showLive(d, number, inputs, load)
	}
	if err != nil {
		display.Fail(err)
	}
}

func inputsOf(controls []Control) (string, error) {
	if len(controls) == 0 {
		return "", errors.New("no control was given; list them after the function")
	}
	var b strings.Builder
	for _, c := range controls {
		markup, err := c.markup()
		if err != nil {
			return "", err
		}
		b.WriteString(markup)
	}
	return b.String(), nil
}

// showStill shows the first figure alone, and why it has no controls.
func showStill(d *web.Drawing, problem error) error {
	text := fmt.Sprintf("This figure has no controls, because %v.", problem)
	return errors.Join(web.Show(d, ""), display.Show(display.Content{
		"text/plain": text,
		"text/html":  `<p class="nl-problem tex2jax_ignore mathjax_ignore">` + html.EscapeString(text) + `</p>`,
	}))
}

func showLive(d *web.Drawing, number int, inputs string, load cargo) error {
	// The data go among the arguments, which the script of any release hands on to worker.js.
	// Whatever drops the controls, as a PDF does, thereby drops the data and their notice together.
	args, err := json.Marshal(append(arguments(), load.reads, load.values))
	if err != nil {
		return err
	}
	panel := fmt.Sprintf(`<div class="nl-inputs" role="group" aria-label="Live experiment" data-program="%s" data-experiment="%d" data-args="%s">%s</div>`,
		programID, number, html.EscapeString(string(args)), inputs) +
		`<div class="nl-actions"><button type="button" data-action="reset">Reset</button>` +
		`<button type="button" data-action="copy">Copy as Go</button><button type="button" data-action="stop" hidden>Stop</button>` +
		`<span class="nl-status" role="status">The controls need scripts, which have not run.</span></div>`
	words := ""
	if len(load.contents) > 0 {
		const heading = "This figure carries data."
		panel += `<p class="nl-carries"><b>` + heading + `</b> ` + html.EscapeString(load.notice()) + `</p>`
		words = "\n" + heading + " " + load.notice()
	}
	if err := web.ShowWith(d, panel, words); err != nil || programShown {
		return err
	}
	programShown = true
	return showProgram()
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
