package datasets_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/datasets"
)

// twoStretches has 2,000 samples of ±1 and then, after a gap of 20 s, 2,000 of ±3 on an offset. b has a dropout.
func twoStretches(t *testing.T) *datasets.Recording {
	var text strings.Builder
	text.WriteString("time [s],a,b\n")
	for i := range 4000 {
		a := float64(1+2*(i/2000))*float64(i%2*2-1) + 1e6*float64(i/2000)
		fmt.Fprintf(&text, "%.2f,%g,%g\n", float64(i+i/2000*2000)/100, a, map[bool]float64{false: math.Sin(float64(i))}[i >= 500 && i < 600])
	}
	path := filepath.Join(t.TempDir(), "x.csv")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := datasets.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAPieceKeepsToAStretchAndMasksEachChannel(t *testing.T) {
	x, err := twoStretches(t).Piece(datasets.Window{Start: 4, Duration: 40}, false)
	if err != nil || x.Start != 4 || x.Len() != 1600 || floats.HasNaN(x.Channel(0)) || floats.Count(math.IsNaN, x.Channel(1)[100:200]) != 100 {
		t.Error(x, err)
	}
}

func TestOverview(t *testing.T) {
	x, err := twoStretches(t).Overview(t.Context(), 6, "a")
	if got := fmt.Sprintf("%.4f %g", x.Data, x.Times()); err != nil || got != "[1.0000 1.0000 NaN NaN 3.0000 3.0000] [5 15 25 35 45 55]" {
		t.Error(got, err)
	}
}

func TestAnUnpackedRecordingHasTheSameValues(t *testing.T) {
	files, _ := filepath.Glob("../testdata/recordings/*")
	recordings := []*datasets.Recording{twoStretches(t)}
	for _, file := range files {
		if r, err := datasets.Open(file); err == nil && r.Kind == datasets.Waveforms && len(r.Signals()) > 0 {
			recordings = append(recordings, r)
		}
	}
	for i, r := range recordings {
		want, err := r.Read(datasets.Window{JoinGaps: true})
		unpacked, failure := r.Unpack(t.Context(), filepath.Join(t.TempDir(), "scratch"))
		if err != nil || failure != nil || len(recordings) < 10 {
			t.Fatal(r.Name, err, failure)
		}
		if i == 0 && (!r.Sequential() || os.Remove(r.Name) != nil) {
			t.Fatal("the text is not sequential, or cannot be removed")
		}
		if got, err := unpacked.Read(datasets.Window{JoinGaps: true}); err != nil || !floats.Same(got.Data, want.Data) {
			t.Error(r.Name, err)
		}
	}
}
