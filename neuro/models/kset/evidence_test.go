package kset_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/models/kset"
)

func TestOnlyLearntWeightsNameAHiddenHalf(t *testing.T) {
	task := kset.Task{Classes: 4, Pixels: 200, Lit: 40, Seed: 1}
	clean := must(task.Examples(1, 0))
	halves, weights := kset.Hide(clean, 100), mat.NewDense(200, 200, nil)
	for k, picture := range must(task.Pictures()) {
		if !slices.Equal(picture, clean[k].Stimulus) || !slices.Equal(halves[k].Stimulus, append(picture[:100:100], make([]float64, 100)...)) {
			t.Fatalf("picture %d is %v, and its half %v", k, clean[k].Stimulus, halves[k].Stimulus)
		}
		v := mat.NewVecDense(200, picture)
		weights.RankOne(weights, 1, v, v)
	}
	if blank, learnt := must(task.NamedFrom(halves, 100)), must(task.NamedFrom(must(kset.Sums(halves, weights)), 100)); blank != 25 || learnt != 100 {
		t.Errorf("%v%% are named from nothing, and %v%% from the weights", blank, learnt)
	}
	if _, err := kset.Sums(halves, mat.NewDense(3, 3, nil)); err == nil {
		t.Error("weights of another size were taken")
	}
	if _, err := task.NamedFrom(halves, 200); err == nil {
		t.Error("no units were read, with no error")
	}
}

func TestFillingIsNoneForACopyAndWholeForThePicture(t *testing.T) {
	task := kset.Task{Classes: 2, Pixels: 64, Lit: 16, Seed: 1}
	clean := must(task.Examples(1, 0))
	halves := kset.Hide(clean, 32)
	for want, responses := range [][]kset.Example{halves, clean} {
		if got := must(task.Filling(halves, responses)); len(got) != 2 || math.Abs(got[0]-float64(want))+math.Abs(got[1]-float64(want)) > 1e-12 {
			t.Errorf("got %v, want %d", got, want)
		}
	}
	if got := must(task.Filling(clean, clean)); got != nil {
		t.Errorf("with nothing missing: %v", got)
	}
	if _, err := task.Filling(halves, clean[:1]); err == nil {
		t.Error("a response is lacking, with no error")
	}
}

func TestPathwaysOfAKIII(t *testing.T) {
	want := []kset.Pathway{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 0}, {From: 2, To: 0, Inhibits: true}, {From: 2, To: 1}}
	net := kset.Join(kset.KIII("b", 4), kset.K0("b.10", 1)).With(kset.Link{From: "b.2.E1", To: "b.10", Weight: -1})
	if got := net.Pathways("b.1", "b.2", "b.3"); !slices.Equal(got, want) {
		t.Error(got)
	}
}
