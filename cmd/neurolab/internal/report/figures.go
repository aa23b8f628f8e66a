package report

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/plotting/static"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// The resolutions of pictures, and their width in CSS pixels.
const (
	screenDPI, sharpDPI, printDPI = 96, 144, 216
	pictureWidth                  = 760
)

// A figure is an output of package plotting.
type figure struct {
	*web.Output
	// label is "Figure 3" or "Table 1".
	label string
	// png is nil for a table, and for a chart of the user's own.
	png []byte
}

// A figureSet has a notebook's figures, by their outputs.
type figureSet map[*ipynb.Output]*figure

func findFigures(n *ipynb.Notebook) (figureSet, error) {
	set, counts := figureSet{}, map[string]int{}
	for _, c := range n.Cells {
		for _, o := range c.Outputs {
			markup, _ := ipynb.TextOf(o.Data, "text/html")
			parsed, err := web.Parse(markup)
			if err != nil {
				return nil, err
			}
			if parsed == nil {
				continue
			}
			kind := "Figure"
			if parsed.Drawing.Figure.Table != nil {
				kind = "Table"
			}
			counts[kind]++
			set[o] = &figure{Output: parsed, label: fmt.Sprint(kind, " ", counts[kind])}
		}
	}
	return set, nil
}

// draw gives each chart its picture.
func (set figureSet) draw(ctx context.Context, dpi int) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range set {
		group.Go(func() (err error) {
			if ctx.Err() != nil || f.Drawing.Figure.Table != nil {
				return context.Cause(ctx)
			}
			f.png, err = static.Page{Width: pictureWidth, DPI: dpi}.Encode(f.Drawing.Figure, "png")
			if err == nil {
				f.Picture = dataURL("image/png", f.png)
			} else if !errors.Is(err, static.ErrOwnChart) {
				return fmt.Errorf("%s: %w", f.label, err)
			}
			return nil
		})
	}
	return group.Wait()
}

func dataURL(mime string, data []byte) string {
	return "data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(data)
}
