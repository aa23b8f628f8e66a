package studies

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
)

// Whatever a table of stages or of subjects holds, it is refused or read into something that can be used.
func TestAnySheetIsRefusedOrSound(t *testing.T) {
	path, read := filepath.Join(t.TempDir(), "s.csv"), 0
	headings := []string{"onset", "duration", "stage", "end", "epoch", "file", "subject", "group", "stages", "", "Onset (s)"}
	fields := []string{"0", "1", "30", "-5", "1e308", "-1e308", "NaN", "inf", "", "n/a", "W", "x.csv", `"a,b"`, "é", "\xff", "'=1", "1,5"}
	for seed := range uint64(1000) {
		rng := neuro.Rand(seed)
		text, width, separator := "", 1+rng.IntN(3), []string{",", ";", "\t"}[rng.IntN(3)]
		for line, from := 0, headings; line < 1+rng.IntN(6); line, from = line+1, fields {
			row := make([]string, width)
			for i := range row {
				row[i] = from[rng.IntN(len(from))]
			}
			text += strings.Join(row, separator) + "\n"
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if r, err := readRoster(path, "", func(_, _ string) {}); err == nil {
			_ = r.apply([]Input{{Path: "x.csv", Subject: "1"}}, func(_, _ string) {}) // it may refuse, but not panic
		}
		stages, _, err := readStages(path, 30)
		if err != nil {
			continue
		}
		read++
		for _, window := range []float64{0, 10} {
			windows, _, _ := Request{By: "stage", Window: window}.cut(timeline{stretches: []datasets.Span{{End: 40}, {Start: 50, End: 100}}, stages: stages, tick: 0.01})
			for _, w := range windows {
				if !(w.duration > 0 && w.start >= w.stretch.Start && w.end() <= w.stretch.End+0.01) {
					t.Fatalf("%q gives the window %+v", text, w)
				}
			}
		}
	}
	if read < 100 {
		t.Error("only", read, "were read")
	}
}
