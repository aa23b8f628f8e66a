package portable_test

import (
	"bytes"
	"encoding/base64"
	"image/png"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/portable"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/gallery"
	"github.com/neurolab-go/neurolab/kernels/wire"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func showing(markup string) *ipynb.Cell {
	return &ipynb.Cell{Type: "code", Outputs: []*ipynb.Output{{Type: "display_data", Data: wire.TextBundle(map[string]string{"text/html": markup})}}}
}

func markupOf(f *plotting.Figure) string {
	d := must(f.Drawing())
	return must((&web.Output{Drawing: d}).Figure()) + web.Assets(d.Libraries()...)
}

func TestEachFigureGetsItsPictureAndTheScriptsAreKeptOnce(t *testing.T) {
	t.Setenv(cache.Env, t.TempDir())
	n, fingerprints := &ipynb.Notebook{}, map[string]bool{}
	for _, e := range gallery.All() {
		c := showing(markupOf(e.Figure))
		n.Cells, fingerprints[c.Fingerprint()] = append(n.Cells, c), true
	}
	if len(fingerprints) != len(n.Cells) {
		t.Fatalf("%d figures have %d fingerprints", len(n.Cells), len(fingerprints))
	}
	// The second time, the output that had the scripts has been cleared.
	for range 2 {
		if warnings := must(portable.Make(t.Context(), n)); warnings != nil {
			t.Error(warnings)
		}
		saved := must(n.Encode())
		for _, once := range []string{`data-nl-library=\"echarts\"`, `data-nl-library=\"echarts-gl\"`, "function scan()"} {
			if count := bytes.Count(saved, []byte(once)); count != 1 {
				t.Errorf("it has %s %d times", once, count)
			}
		}
		for i, c := range n.Cells {
			markup, _ := ipynb.TextOf(c.Outputs[0].Data, "text/html")
			picture, _ := ipynb.TextOf(c.Outputs[0].Data, "image/png")
			_, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(picture)))
			if err != nil && !strings.Contains(markup, "<table>") || !strings.Contains(markup, picture) || !fingerprints[c.Fingerprint()] {
				t.Errorf("figure %d lacks its picture (%v), or counts as another output", i, err)
			}
		}
		if must(portable.Make(t.Context(), n)); !bytes.Equal(saved, must(n.Encode())) {
			t.Error("making it again has changed it")
		}
		n.Cells = n.Cells[1:]
	}
}

func TestWhatIsNotOursIsLeftAlone(t *testing.T) {
	t.Setenv(cache.Env, t.TempDir())
	figure := markupOf(plotting.Sequence([]int{1, 2}))
	for markup, warns := range map[string]bool{
		"<b>mine</b>": false, figure + "<p>mine</p>": false, figure + "<script>mine()</script>": false,
		strings.Replace(figure, "</figure>", "</figure><p>mine</p>", 1):     false,
		strings.Replace(figure, `"nl-drawing">`, `"nl-drawing">damaged`, 1): true,
	} {
		n := &ipynb.Notebook{Cells: []*ipynb.Cell{showing(markup)}}
		before := must(n.Encode())
		if warnings := must(portable.Make(t.Context(), n)); (warnings != nil) != warns || !bytes.Equal(before, must(n.Encode())) {
			t.Errorf("the markup that ends in %q is changed, or gives %q", markup[max(len(markup)-30, 0):], warnings)
		}
	}
}

func TestTheScriptsAreNotLeftInAFoldedOutput(t *testing.T) {
	t.Setenv(cache.Env, t.TempDir())
	figure := markupOf(plotting.Sequence([]int{1, 2}))
	n := &ipynb.Notebook{Cells: []*ipynb.Cell{showing(figure), showing(figure)}}
	for i, want := range [][2]bool{{false, true}, {true, true}} {
		n.Cells[i].Metadata = []wire.Bundle{{"collapsed": []byte("true")}, {"jupyter": []byte(`{"outputs_hidden": true}`)}}[i]
		must(portable.Make(t.Context(), n))
		for k, c := range n.Cells {
			if has := bytes.Contains(c.Outputs[0].Data["text/html"], []byte("data-nl-library=")); has != want[k] {
				t.Errorf("with %d folded, cell %d has the scripts: %v", i+1, k, has)
			}
		}
	}
}
