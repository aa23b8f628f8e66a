package foraging_test

import (
	"fmt"
	"image"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/models/foraging"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
)

func Example() {
	world, _ := foraging.ParseWorld(`
		F . . . .
		. . # . .
		. . . . W`)
	net, _ := foraging.Wiring(world, 1, 1)
	brain, _ := foraging.NewBrain(net, foraging.DefaultRules(), 1)
	lessons, _ := world.Lessons(300, 1)
	_ = brain.Learn(lessons)
	for _, need := range []foraging.Need{foraging.Hunger, foraging.Thirst} {
		steps, _ := world.Walk(brain, image.Pt(2, 0), need, 1)
		fmt.Println(need.Goal(), "at", steps[len(steps)-1].To)
	}
	// Output:
	// food at (0,0)
	// water at (4,2)
}

func newBrain(w foraging.World, cut ...string) *foraging.Brain {
	return must(foraging.NewBrain(must(foraging.Lesion(must(foraging.Wiring(w, 1, 1)), cut...)), foraging.DefaultRules(), 1))
}

func taught[A foraging.Agent](agent A, lessons []foraging.Lesson) A {
	if err := agent.Learn(lessons); err != nil {
		panic(err)
	}
	return agent
}

// nearer returns the percentage of the cells at which the agent's move leads nearer.
func nearer(w foraging.World, agent foraging.Agent) float64 {
	right, all := 0.0, 0.0
	for need := range w.Goals() {
		for _, step := range must(w.Choices(agent, foraging.Need(need))) {
			if all++; w.Nearer(step) {
				right++
			}
		}
	}
	return 100 * right / all
}

func TestAllThatIsLearntLiesInTheWeights(t *testing.T) {
	w := must(foraging.OpenWorld(9, 1))
	lessons, fresh := must(w.Lessons(300, 1)), newBrain(w)
	pupil, blank := taught(newBrain(w), lessons), fresh.Weights()
	learnt := pupil.Weights()
	before := nearer(w, pupil)
	if !mat.Equal(pupil.Weights().Places, learnt.Places) || !mat.Equal(pupil.Weights().Obstacles, learnt.Obstacles) {
		t.Error("the control phase changed the weights")
	}
	if err := fresh.SetWeights(learnt); err != nil {
		t.Fatal(err)
	}
	if err := pupil.SetWeights(blank); err != nil {
		t.Fatal(err)
	}
	if given, taken := nearer(w, fresh), nearer(w, pupil); before < 90 || given < 90 || taken > 70 {
		t.Errorf("%g%% of moves lead nearer; %g%% in a brain that was given the weights, and %g%% once they are taken", before, given, taken)
	}
	if random := nearer(w, taught(newBrain(w), foraging.RewardAtRandom(lessons, 1))); random > 75 {
		t.Errorf("after random rewards, %g%% of moves lead nearer", random)
	}
	if linear := nearer(w, taught(foraging.NewAssociator(w, 1), lessons)); linear < 90 {
		t.Errorf("%g%% of the associator's moves lead nearer", linear)
	}
	moved := must(w.Moved(1))
	if old, again := nearer(moved, fresh), nearer(moved, taught(fresh, must(moved.Lessons(500, 2)))); old > 80 || again < 88 {
		t.Errorf("%g%% of moves lead to a moved goal, and %g%% after more lessons", old, again)
	}
}

func TestEachLesionCostsItsAbility(t *testing.T) {
	w := must(foraging.ParseWorld("F......\n..#.#..\n.......\n..#.#..\n......W"))
	learnt := taught(newBrain(w), must(w.Lessons(500, 1))).Weights()
	cut := func(parts ...string) *foraging.Brain {
		b := newBrain(w, parts...)
		if err := b.SetWeights(learnt); err != nil {
			t.Fatal(err)
		}
		return b
	}
	whole := cut()
	if all, lost, torn := nearer(w, whole), nearer(w, cut("hippocampus")), nearer(w, cut("forebrain")); all < 88 || lost > 70 || torn > 75 {
		t.Errorf("%g%% of moves lead nearer; %g%% with no hippocampus, and %g%% with no forebrain", all, lost, torn)
	}
	// An obstacle that was never there is put in the way of each move.
	collides := func(b *foraging.Brain) (count int) {
		for _, step := range must(w.Choices(b, foraging.Hunger)) {
			s := w.Sense(step.From, foraging.Hunger)
			if s.Obstacle[step.Chosen] = 1; s.Obstacle[must(b.Choose(s))] == 1 {
				count++
			}
		}
		return count
	}
	if with, without := collides(whole), collides(cut("cortex")); with > 14 || without < with+10 {
		t.Errorf("of 30 new obstacles it runs into %d, and into %d with no cortex", with, without)
	}
}

func TestALessonMovesOnlyItsOwnWeights(t *testing.T) {
	w := must(foraging.ParseWorld("F...W"))
	for _, reward := range []bool{true, false} {
		b := newBrain(w)
		change := b.Weights().Places
		lesson := foraging.Lesson{Senses: w.Sense(image.Pt(0, 0), foraging.Thirst), Move: foraging.West, Nearer: reward, Collided: true}
		after := taught(b, []foraging.Lesson{lesson}).Weights()
		change.Sub(after.Places, change)
		if own := change.At(4+int(foraging.West), 0); (own > 0) != reward || math.Abs(own) < 0.9*mat.Norm(change, 2) {
			t.Errorf("with a reward of %v the weights change by\n%v", reward, mat.Formatted(change))
		}
		if after.Obstacles.At(int(foraging.West), int(foraging.West)) == 0 || after.Obstacles.At(int(foraging.West), int(foraging.East)) != 0 {
			t.Errorf("after a collision the weights are\n%v", mat.Formatted(after.Obstacles))
		}
	}
}

func TestARecorderKeepsEveryFrame(t *testing.T) {
	w := must(foraging.OpenWorld(4, 1))
	r := &foraging.Recorder{Brain: must(foraging.NewBrain(must(foraging.Wiring(w, 3, 1)), foraging.DefaultRules(), 1))}
	steps := must(w.Roam(r, 5, 1))
	if r.Amygdala.Len() != 5*2*foraging.Frame || r.Amygdala.Width() != 24 || r.Patterns.Len() != 5 {
		t.Fatalf("it recorded %v and %v", r.Amygdala, r.Patterns)
	}
	last := kset.Amplitudes(r.Amygdala.Slice(r.Amygdala.Len()-2*foraging.Reading, r.Amygdala.Len()))
	for option, got := range r.Patterns.Row(4) {
		if want := (last[3*option] + last[3*option+1] + last[3*option+2]) / 3; math.Abs(got-want) > 1e-12 || got > r.Patterns.At(4, int(steps[4].Chosen)) {
			t.Errorf("option %d has %g, want %g, and no more than the move that was chosen", option, got, want)
		}
	}
}

func TestOverflowNamesTheRule(t *testing.T) {
	w := must(foraging.ParseWorld("F....\n..#..\n....."))
	for want, spoil := range map[string]func(*foraging.Rules){
		"lower the rule Places.Most from 100":    func(r *foraging.Rules) { r.Places = foraging.Hebb{Up: 10, Most: 100} },
		"lower the rule Obstacles.Most from 100": func(r *foraging.Rules) { r.Obstacles = foraging.Hebb{Up: 10, Down: 10, Most: 100} },
		"lower the rule Strength from 50":        func(r *foraging.Rules) { r.Strength = 50 },
		"or Command from 60":                     func(r *foraging.Rules) { r.Command = 60 },
		"the rule Places.Down is -1":             func(r *foraging.Rules) { r.Places.Down = -1 },
	} {
		rules := foraging.DefaultRules()
		spoil(&rules)
		b, err := foraging.NewBrain(must(foraging.Wiring(w, 1, 1)), rules, 1)
		if err == nil {
			err = b.Learn(must(w.Lessons(100, 1)))
		}
		refused(t, err, want)
	}
}

func TestABrainRefusesWhatIsNotItsOwn(t *testing.T) {
	small, large := must(foraging.OpenWorld(4, 1)), must(foraging.OpenWorld(9, 1))
	refused(t, newBrain(small).Learn(must(large.Lessons(1, 1))), "lesson 1: the senses have 49 place fields, but the agent was made for a world with 16")
	refused(t, newBrain(small).SetWeights(newBrain(large).Weights()), "Places are 8 × 49, but this brain's are 8 × 16")
	_, err := large.Test(foraging.NewAssociator(small, 1), 1, 1)
	refused(t, err, "49 place fields")
	_, err = foraging.Lesion(must(foraging.Wiring(small, 1, 1)), "thalamus")
	refused(t, err, `no part "thalamus" to cut: the parts are ["cortex" "hippocampus" "forebrain" "amygdala"]`)
	_, err = foraging.NewBrain(kset.KIV(1, 1), foraging.DefaultRules(), 1)
	refused(t, err, "no weighted link")
}

func BenchmarkLesson(b *testing.B) {
	w := must(foraging.OpenWorld(9, 1))
	brain, lessons := newBrain(w), must(w.Lessons(1, 1))
	for b.Loop() {
		taught(brain, lessons)
	}
}
