package reading_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/models/reading"
)

// The prime's meaning is still active when the trial begins, unless it is wiped.
func ExamplePrime() {
	model, _ := datasets.ReadingModel()
	trial := reading.PaperTrial("deer")
	for _, wipe := range []bool{false, true} {
		trial.Prime = reading.Prime{Word: "hind", Cycles: 50, WipeActivity: wipe}
		x, _ := model.Run(trial, 1)
		fmt.Println(floats.Max(x.Row(0)) > 0.5)
	}
	// Output:
	// true
	// false
}

func TestAPrimesTraces(t *testing.T) {
	m := shipped(t)
	run := func(cycles int, rate float64, p reading.Prime) []float64 {
		trial := reading.PaperTrial("flag")
		trial.Noise, trial.Accommodation, trial.Cycles, trial.Prime = 0, rate, cycles, p
		x, err := m.Run(trial, 1)
		if err != nil {
			t.Fatal(err)
		}
		return x.Slice(cycles-100, cycles).Data
	}
	plain := run(100, 0.01, reading.Prime{})
	for name, c := range map[string]struct {
		a, b []float64
		same bool
	}{
		"a word after itself, and one long run": {run(100, 0.01, reading.Prime{Word: "flag", Cycles: 120}), run(220, 0.01, reading.Prime{}), true},
		"both wiped, and no prime":              {run(100, 0.01, reading.Prime{Word: "coat", Cycles: 120, WipeActivity: true, WipeFatigue: true}), plain, true},
		"fatigue left, and no prime":            {run(100, 0.01, reading.Prime{Word: "coat", Cycles: 120, WipeActivity: true}), plain, false},
		"activity left, and no prime":           {run(100, 0.01, reading.Prime{Word: "coat", Cycles: 120, WipeFatigue: true}), plain, false},
		"no fatigue to leave, and no prime":     {run(100, 0, reading.Prime{Word: "coat", Cycles: 120, WipeActivity: true}), run(100, 0, reading.Prime{}), true},
	} {
		if slices.Equal(c.a, c.b) != c.same {
			t.Errorf("%s: equal is %v", name, !c.same)
		}
	}
}

func TestInhibitionThinsTheActivity(t *testing.T) {
	m := shipped(t)
	var totals []float64
	for _, extra := range []float64{1, 0.1, 0, -0.1, -1} {
		trial := reading.PaperTrial("flag")
		trial.Cycles, trial.ExtraInhibition = 60, extra
		x, err := m.Run(trial, 1)
		if err != nil {
			t.Fatal(err)
		}
		totals = append(totals, floats.Sum(x.Row(59)))
	}
	if !slices.IsSorted(totals) || totals[0] > 1 || totals[4] < 100 {
		t.Errorf("as inhibition falls, the total activity is %v", totals)
	}
}

func TestPrimeAndInhibitionRefusals(t *testing.T) {
	m := shipped(t)
	for want, change := range map[string]func(*reading.Trial){
		`"zebra"`:          func(t *reading.Trial) { t.Prime = reading.Prime{Word: "zebra", Cycles: 1} },
		`""`:               func(t *reading.Trial) { t.Prime.Cycles = 1 },
		"cycles is -1":     func(t *reading.Trial) { t.Prime = reading.Prime{Word: "coat", Cycles: -1} },
		"inhibition is -2": func(t *reading.Trial) { t.ExtraInhibition = -2 },
	} {
		trial := reading.PaperTrial("flag")
		change(&trial)
		if _, err := m.Run(trial, 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheFreeLayersAreThoseThatMove(t *testing.T) {
	trial := reading.PaperTrial("flag")
	trial.Input, trial.Cycles = reading.Phonology, 50
	runs, err := shipped(t).Record(trial, 1, reading.Layers()...)
	if err != nil || len(runs) != len(shipped(t).Network.Layers) {
		t.Fatalf("%d layers: %v", len(runs), err)
	}
	for i, layer := range reading.Layers() {
		if moves := !slices.Equal(runs[i].Row(0), runs[i].Row(49)); moves != slices.Contains(trial.Free(), layer) {
			t.Errorf("%v moves: %v, and the free layers are %v", layer, moves, trial.Free())
		}
	}
}
