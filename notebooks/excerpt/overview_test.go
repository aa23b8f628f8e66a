package excerpt_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/notebooks/excerpt"
)

func TestTheOverviewSaysWhatTheWindowLeavesOut(t *testing.T) {
	var night, spikes strings.Builder
	night.WriteString("time [s],x,marker\n")
	rng, when := neuro.Rand(1), 0.0
	for i := range 8 * 3600 { // a mark every 12 minutes, from the sixth on
		fmt.Fprintf(&night, "%d,%.3f,%s\n", i, rng.NormFloat64(), map[bool]string{true: "seizure"}[i%720 == 360])
	}
	for range 929 {
		when += rng.ExpFloat64()
		fmt.Fprintf(&spikes, "%.5f\n", when)
	}
	for text, want := range map[string]string{
		night.String():  "false The window is 1% of its 8 h. It touches 0 of the 40 annotations. Nothing below",
		spikes.String(): "true The window is 31% of its 928 intervals. Nothing below",
	} {
		req := excerpt.Request{File: filepath.Join(t.TempDir(), "x.csv"), Duration: 288}
		if err := os.WriteFile(req.File, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		e, err := excerpt.Take(req)
		if err != nil {
			t.Fatal(err)
		}
		if o, err := e.Overview(t.Context(), req); err != nil || !strings.HasPrefix(fmt.Sprint(e.OfEvents, " ", o.Summary), want) {
			t.Errorf("got %q, %v; want %q", o.Summary, err, want)
		}
	}
}
