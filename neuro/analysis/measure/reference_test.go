package measure_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
)

const shared = "../../../../shared/reference"

func TestReferenceValues(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(shared, "rqa", "measures.json"))
	if err != nil {
		t.Skip(err)
	}
	var cases []struct {
		File, Column, Measure string
		Settings              map[string]json.RawMessage
		Value                 float64
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) != 214 {
		t.Fatal(len(cases), err)
	}
	for _, c := range cases {
		x, err := datasets.Load(filepath.Join(shared, "rqa", c.File), c.Column)
		if err != nil {
			t.Fatal(err)
		}
		var settings []string
		for key, value := range c.Settings {
			if key != "r" {
				settings = append(settings, key+"="+strings.NewReplacer(",", "/", "[", "", "]", "", `"`, "", "\n", "").Replace(string(value)))
			}
		}
		r := take(t, x, measure.Test{}, c.Measure+":"+strings.Join(settings, ","))[0]
		if !(math.Abs(r.Value-c.Value) <= 1e-9*max(1, math.Abs(c.Value))) {
			t.Errorf("%s, %v: got %v (%s), want %v", c.File, r.Measure, r.Value, r.Reason, c.Value)
		}
	}
}

// The published order: seizures show the most nonlinear determinism, and the healthy scalp with open eyes none.
func TestBonnSegments(t *testing.T) {
	found := map[string]int{}
	for _, set := range []string{"Z", "S"} {
		files, _ := filepath.Glob(filepath.Join(shared, "bonn", set, "*"))
		if len(files) != 10 {
			t.Skip("the Bonn segments are absent")
		}
		for _, file := range files {
			x, err := datasets.Load(file)
			if err != nil {
				t.Fatal(err)
			}
			if take(t, x, measure.Test{Surrogates: 19, Seed: 1}, "prediction_error")[0].P <= 0.05 {
				found[set]++
			}
		}
	}
	if found["Z"] > 2 || found["S"] < 6 {
		t.Error(fmt.Sprint(found))
	}
}
