package navigation_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro/models/kset"
	"github.com/neurolab-go/neurolab/neuro/models/navigation"
)

func Example() {
	world, _ := navigation.ParseWorld(`
		S . # . G
		. . # . .
		. . . . .`)
	senses := world.Sense(world.Start)
	fmt.Printf("shortest path %d\nobstacle %.2f\ngoal     %.2f\n", world.Shortest(), senses.Obstacle, senses.Goal)
	// Output:
	// shortest path 4
	// obstacle [0.25 0.11 0.11 1.00 1.00 1.00 1.00 1.00]
	// goal     [1.00 0.71 0.00 0.00 0.00 0.00 0.00 0.71]
}

func TestTheAmygdalaSteers(t *testing.T) {
	solved := func(net kset.Network, worlds int) float64 {
		brain, err := navigation.NewBrain(net, 1)
		if err != nil {
			t.Fatal(err)
		}
		if err := brain.Learn(20, 2); err != nil {
			t.Fatal(err)
		}
		policy, _ := navigation.Label(brain.Perceive, 120, 3)
		score, err := policy.Test(worlds, 4)
		if err != nil {
			t.Fatal(err)
		}
		return score.Solved
	}
	deaf := navigation.Wiring().Without(func(l kset.Link) bool { return l.Delay > 0 && strings.HasPrefix(l.To, "amygdala") })
	// The brain is chaotic, so its walks differ between processors: the sample must carry the bound.
	if whole, cut := solved(navigation.Wiring(), 30), solved(deaf, 10); whole < 70 || cut > 30 {
		t.Errorf("it solved %g%% of the worlds, and %g%% with the amygdala cut off", whole, cut)
	}
}

func TestAnyDrawingIsRefusedOrWalkedLegally(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[.#]{2}S[.#]\n([.#]{4}\n){0,3}G[.#]{3}[x. ]?`).Draw(t, "world")
		w, err := navigation.ParseWorld(text)
		if err != nil {
			return
		}
		path, err := w.Walk(navigation.Greedy, 20, 1)
		if err != nil || path.Reached && len(path.X)-1 < w.Shortest() {
			t.Fatalf("got %+v, %v", path, err)
		}
		for i, x := range path.X {
			if w.Blocked[path.Y[i]][x] {
				t.Fatalf("move %d ended in an obstacle", i)
			}
		}
	})
	for text, want := range map[string]string{"S#G": "no path", "S.\n.": "line 2", "S?G": "has '?'", "S..": "0 G"} {
		if _, err := navigation.ParseWorld(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}
