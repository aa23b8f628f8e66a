package kset_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/models/kset"
	"github.com/neurolab-go/neurolab/neuro/models/memory"
)

func fourPictures(seed uint64) (pictures [][]float64) {
	for k := range 4 {
		pictures = append(pictures, must(kset.Task{Pixels: 64, Lit: 16, Seed: seed}.Picture(k)))
	}
	return pictures
}

func ExampleAssociativeKIII() {
	cortex, err := kset.AssociativeKIII("cortex", 64).Cortex("cortex", kset.AssociativeLearning(), 1)
	if err != nil {
		panic(err)
	}
	picture, _ := kset.Task{Pixels: 64, Lit: 16, Seed: 1}.Picture(0)
	if err := cortex.Teach(5, picture); err != nil {
		panic(err)
	}
	cue, _ := memory.Cue(picture, 0.5, 1)
	pattern, _ := cortex.Perceive(cue)
	found, _ := memory.Found(picture, cue, pattern)
	fmt.Printf("%.0f%% of the hidden half is found\n", found)
	// Output: 100% of the hidden half is found
}

func TestAnAssociativeKIIIRemembersInItsLateralLinks(t *testing.T) {
	const networks = 6
	var before, after, cut float64
	for seed := range uint64(networks) {
		cortex := must(kset.AssociativeKIII("c", 64).Cortex("c", kset.AssociativeLearning(), seed))
		pictures, exam := fourPictures(seed), memory.Exam{Share: 0.5, Cues: 8, Seed: seed}
		before += must(exam.Score(pictures, cortex.Perceive)) / networks
		if err := cortex.Teach(5, pictures...); err != nil {
			t.Fatal(err)
		}
		after += must(exam.Score(pictures, cortex.Perceive)) / networks
		cortex.Lateral.Zero()
		cut += must(exam.Score(pictures, cortex.Perceive)) / networks
	}
	if before > 25 || after < 75 || cut > 25 {
		t.Errorf("it finds %.0f%% before its lessons, %.0f%% after, and %.0f%% with the links cut", before, after, cut)
	}
}

func TestFeedbackScalesOnlyTheLinksThatComeBack(t *testing.T) {
	net := kset.Join(kset.KIII("a", 2), kset.KIII("b", 2))
	var changed []string
	for i, l := range net.Feedback("a", 0.5).Links {
		if l.Weight != net.Links[i].Weight {
			changed = append(changed, fmt.Sprint(l.From, ">", l.To, " ", l.Weight))
		}
	}
	if want := []string{"a.2.E1>a.1.E1 0.3", "a.2.E1>a.1.I1 0.5", "a.3.I1>a.1.I1 -0.25"}; !slices.Equal(changed, want) {
		t.Errorf("got %v, want %v", changed, want)
	}
}

func TestWatchSeesWhatPerceiveDoes(t *testing.T) {
	start := func() *kset.Cortex { return must(kset.NewCortex(64, kset.DefaultLearning(), 1)) }
	picture, perceiving, watching := fourPictures(1)[0], start(), start()
	for range 2 { // the second trial shows that the first left no input behind
		run := must(watching.Watch(picture, 0, 200, 100))
		if !floats.Equal(kset.Pattern(run.Slice(100, 400)), must(perceiving.Perceive(picture))) {
			t.Fatal("the patterns differ")
		}
	}
	if run := must(watching.Watch(picture, 10, 20, 0)); run.Len() != 60 || run.Time(20) != 0 {
		t.Errorf("got %v from %v", run, run.Start)
	}
	if _, err := watching.Watch(picture, 10, -1, 0); err == nil {
		t.Error("a negative duration was taken")
	}
}

func TestLearningThatOverflowsNamesTheRule(t *testing.T) {
	for _, c := range []struct {
		rules kset.Learning
		want  string
	}{
		{kset.Learning{Strength: 4.5, Hebb: 1, Cap: 10}, "lower the rule Cap from 10"},
		{kset.Learning{Strength: 1e200, Hebb: 0.008, Cap: 1}, "lower the rule Strength from 1e+200"},
		{kset.Learning{Strength: 1e308, Hebb: 0.008, Cap: 1}, "lower the rule Strength"},
		// These drive units to Q's ceiling, but they come down again.
		{kset.Learning{Strength: 1000, Hebb: 0.008, Cap: 1}, ""},
		{kset.Learning{Strength: 6, Hebb: 0.05, Cap: 2}, ""},
	} {
		for _, net := range []kset.Network{kset.KIII("c", 64), kset.AssociativeKIII("c", 64)} {
			err := must(net.Cortex("c", c.rules, 1)).Teach(5, fourPictures(1)...)
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%+v gives %v, want %q", c.rules, err, c.want)
			}
		}
	}
}

func TestLookingForARunawayChangesNothing(t *testing.T) {
	rules := kset.Learning{Strength: 6, Hebb: 0.05, Cap: 3} // swings that often touch the ceiling
	checked, unchecked := must(kset.NewCortex(64, rules, 1)), must(kset.NewCortex(64, rules, 1))
	if err := checked.Teach(0); err != nil {
		t.Fatal(err)
	}
	for _, picture := range slices.Repeat(fourPictures(1), 8) {
		if err := unchecked.Present(picture); err != nil {
			t.Fatal(err)
		}
		z := must(unchecked.Simulation().Trial("cortex.1.E1"))[0]
		if !floats.Equal(z, must(checked.Perceive(picture))) || checked.Reinforce(z) != nil || unchecked.Reinforce(z) != nil {
			t.Fatal("the patterns differ")
		}
	}
}

func TestLessonsOfOnesOwnGoOnThroughARunaway(t *testing.T) {
	cortex := must(kset.NewCortex(64, kset.Learning{Strength: 4.5, Hebb: 1, Cap: 10}, 1))
	for _, picture := range slices.Repeat(fourPictures(1), 2) {
		z, err := cortex.Perceive(picture)
		if err != nil || cortex.Reinforce(z) != nil {
			t.Fatal(err)
		}
	}
	if cortex.Runaway() == nil {
		t.Error("the layer did not run away")
	}
}
