// Package portable makes a notebook's figures fit to be saved and sent. Each gets a picture, which
// shows where scripts do not run, and the scripts, which every cell brings with it, are kept once.
package portable

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/plotting/static"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// page is that of an HTML report's pictures. Each is saved twice, so a sharper one would cost much.
var page = static.Page{Width: 760, DPI: 96}

const (
	cacheLimit = 64 << 20
	rescan     = `<script>window.neurolabV1?.scan()</script>`
)

// assets matches what package web has put after a figure, in any release. No script of it holds an end tag.
var assets = regexp.MustCompile(`(?s)<style>[^<]*\.nl-figure[^<]*</style>|<script type="text/plain" data-nl-library="[^<]*</script>|<script>[^<]*window\.neurolabV1.*?</script>`)

// alone reports whether a figure is followed by nothing of the user's own.
func alone(markup string) bool {
	_, after, _ := strings.Cut(markup, "</figure>")
	return assets.ReplaceAllString(after, "") == ""
}

type figure struct {
	*web.Output
	in *ipynb.Output
	// first is set for the first of its cell.
	first bool
	// folded is set if its cell's outputs are, and JupyterLab then runs none of their scripts.
	folded bool
	png    []byte
}

// Make changes the figures in a notebook's outputs, and no others. Making it again changes nothing.
// A figure that cannot be read or drawn is no reason to lose the rest, and is named in a warning.
func Make(ctx context.Context, n *ipynb.Notebook) (warnings []string, err error) {
	var (
		figures   []*figure
		libraries []string
		group     errgroup.Group
		mu        sync.Mutex
	)
	warn := func(c *ipynb.Cell, err error) {
		mu.Lock()
		defer mu.Unlock()
		warnings = append(warnings, fmt.Sprintf("a figure of cell %d is saved with no picture: %v", c.Number(), err))
	}
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, c := range n.Cells {
		first := true
		for _, o := range c.Outputs {
			markup, _ := ipynb.TextOf(o.Data, "text/html")
			parsed, err := web.Parse(markup)
			if err != nil {
				warn(c, err)
			}
			if err != nil || parsed == nil || !alone(markup) {
				continue
			}
			f := &figure{Output: parsed, in: o, first: first, folded: folded(c)}
			figures, libraries, first = append(figures, f), append(libraries, parsed.Drawing.Libraries()...), false
			group.Go(func() error {
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				if err := f.draw(); err != nil && !errors.Is(err, static.ErrOwnChart) {
					warn(c, err)
				}
				return nil
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	slices.Sort(libraries) // an extension after the library that it extends
	libraries = slices.Compact(libraries)
	holder := slices.IndexFunc(figures, func(f *figure) bool { return len(f.Drawing.Charts) > 0 && !f.folded })
	for i, f := range figures {
		after := rescan
		switch {
		case i == holder, holder < 0 && f.first && libraries != nil: // any may be unfolded first
			after = web.Assets(libraries...)
		case f.first:
			after = web.Assets() + rescan
		}
		if err := f.put(after); err != nil {
			return nil, err
		}
	}
	slices.Sort(warnings)
	return warnings, nil
}

func folded(c *ipynb.Cell) bool {
	var view struct {
		Hidden bool `json:"outputs_hidden"`
	}
	_ = json.Unmarshal(c.Metadata["jupyter"], &view) // having none is allowed
	return view.Hidden || string(c.Metadata["collapsed"]) == "true"
}

// draw finds the figure's picture: in its output, or in the cache, since JupyterLab saves the same figures every two minutes.
func (f *figure) draw() error {
	if saved, ok := ipynb.TextOf(f.in.Data, "image/png"); ok {
		if png, err := base64.StdEncoding.DecodeString(saved); err == nil {
			f.png = png
			return nil
		}
	}
	markup, err := f.Figure()
	if err != nil || f.Drawing.Figure.Table != nil {
		return err
	}
	dir, noCache := cache.Dir("pictures")
	path := filepath.Join(dir, fmt.Sprintf("%.16x", sha256.Sum256([]byte(painter()+markup))))
	if f.png, err = os.ReadFile(path); noCache == nil && err == nil && cache.Touch(path) {
		return nil
	}
	if f.png, err = page.Encode(f.Drawing.Figure, "png"); err == nil && noCache == nil && cache.Write(path, f.png, 0o600) == nil {
		cache.Trim(dir, cacheLimit)
	}
	return err
}

// painter tells this program from another, whose pictures may differ.
var painter = sync.OnceValue(func() string {
	self, _ := os.Executable() // then there is nothing to find below
	if info, err := os.Stat(self); err == nil {
		return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	}
	return fmt.Sprint(os.Getpid())
})

// put writes the figure back. JupyterLab prefers the HTML even where it runs none of its scripts, and other viewers take the PNG.
func (f *figure) put(after string) (err error) {
	if f.png != nil {
		f.Picture = "data:image/png;base64," + base64.StdEncoding.EncodeToString(f.png)
		if f.in.Data["image/png"], err = json.Marshal(f.png); err != nil {
			return err
		}
	}
	markup, err := f.Figure()
	if err == nil {
		f.in.Data["text/html"], err = json.Marshal(markup + after)
	}
	return err
}
