package reading_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
	"github.com/neurolab-go/neurolab/neuro/models/reading"
)

func Example() {
	lex, _ := reading.Encode([]reading.Entry{
		{Name: "cat", Onset: "k", Vowel: "æ", Coda: "t", Features: []string{"furry", "purrs", "small"}},
		{Name: "dog", Onset: "d", Vowel: "ɒ", Coda: "g", Features: []string{"furry", "barks", "loyal"}},
		{Name: "cod", Onset: "k", Vowel: "ɒ", Coda: "d", Features: []string{"swims", "scaly", "cold"}},
	})
	trained, _ := reading.Train(context.Background(), lex, 80, 1)
	responses, _ := trained.Model.ReadAloud()
	fmt.Println(responses)
	// Output: [{cat true} {dog true} {cod true}]
}

func shipped(t testing.TB) *reading.Model {
	t.Helper()
	m, err := datasets.ReadingModel()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLearnsFromScratch(t *testing.T) {
	lex := shipped(t).Lexicon
	untrained, _ := reading.New(lex, 2)
	if before, err := untrained.Score(); err != nil || before.Links > 0 {
		t.Errorf("before training: %+v, %v", before, err)
	}
	trained, err := reading.Train(t.Context(), lex, 80, 2)
	if err != nil {
		t.Fatal(err)
	}
	if after, err := trained.Model.Score(); err != nil || after.Read < 39 || after.Links < 236 || trained.Curve[0] > 0 {
		t.Errorf("after training: %+v, %v, with the curve %v", after, err, trained.Curve)
	}
}

func TestAccommodationMovesTheNetworkOn(t *testing.T) {
	m := shipped(t)
	for word, name := range m.Lexicon.Names()[:8] {
		var counts []int
		for _, rate := range []float64{0, 0.005, 0.02} {
			trial := reading.PaperTrial(name)
			trial.Accommodation, trial.Noise = rate, 0
			x, err := m.Run(trial, 1)
			if err != nil {
				t.Fatal(err)
			}
			it, _ := basins.Find(x, basins.Options{Radius: 1.5, MinDwell: 20, Smooth: 5, MinActivity: 2})
			if matches, _ := basins.Nearest(it.Centres, m.Lexicon.Meanings()); matches[0].Pattern != word {
				t.Errorf("%s begins at %+v", name, matches[0])
			}
			counts = append(counts, len(it.Visits))
		}
		if counts[0] != 1 || counts[1] < 2 || counts[2] <= counts[1] {
			t.Errorf("%s visits %v basins", name, counts)
		}
	}
}

func TestCuttingBothPathsSilencesSpeech(t *testing.T) {
	whole := shipped(t)
	m, _ := whole.Lesion(reading.HiddenOP, 1, 1)
	m, _ = m.Lesion(reading.HiddenSP, 1, 1)
	runs, err := m.Record(reading.PaperTrial("flag"), 1, reading.HiddenOP)
	if err != nil || floats.Sum(runs[0].Data) != 0 {
		t.Errorf("dead units fire: %v", err)
	}
	after, _ := m.ReadAloud()
	before, _ := whole.ReadAloud()
	for i, name := range m.Lexicon.Names() {
		if after[i] != (reading.Response{}) || before[i] != (reading.Response{Said: name, Right: true}) {
			t.Errorf("%s: %+v before the lesion and %+v after", name, before[i], after[i])
		}
	}
}

func TestRefusals(t *testing.T) {
	m := shipped(t)
	for want, change := range map[string]func(*reading.Trial){
		"which has tart": func(t *reading.Trial) { t.Word = "zebra" },
		"cycles is 0":    func(t *reading.Trial) { t.Cycles = 0 },
		"input layer":    func(t *reading.Trial) { t.Input = reading.HiddenOP },
		"rate is 2":      func(t *reading.Trial) { t.Accommodation = 2 },
	} {
		trial := reading.PaperTrial("flag")
		change(&trial)
		if _, err := m.Run(trial, 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkRun500Cycles(b *testing.B) {
	m := shipped(b)
	for b.Loop() {
		if _, err := m.Run(reading.PaperTrial("flag"), 1); err != nil {
			b.Fatal(err)
		}
	}
}
