package foraging_test

import (
	"flag"
	"fmt"
	"image"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro/models/foraging"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// spread grows the cells around a mark, one ring of neighbours at a time, on the text itself.
func spread(rows []string, mark string) map[image.Point]int {
	rings := map[image.Point]int{}
	for ring := 0; ring <= len(rows)*len(rows[0]); ring++ {
		for y, row := range rows {
			for x, c := range row {
				_, done := rings[image.Pt(x, y)]
				touches := ring == 0 && string(c) == mark
				for at, r := range rings {
					touches = touches || r == ring-1 && math.Hypot(float64(at.X-x), float64(at.Y-y)) == 1
				}
				if touches && !done && c != '#' {
					rings[image.Pt(x, y)] = ring
				}
			}
		}
	}
	return rings
}

func TestADrawingIsReadRightOrRefusedForItsCause(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		rows := strings.Fields(rapid.StringMatching(`[.#]\.F[.#] ([.#]\.[.#]{2} ){0,3}[.#][.#W]\.[.#]`).Draw(t, "world"))
		text := strings.Join(rows, rapid.SampledFrom([]string{"\n", "\r\n", "\r", " \n\n\t"}).Draw(t, "break"))
		if rapid.Bool().Draw(t, "spaced") {
			text = strings.ReplaceAll(text, ".", ". ")
		}
		w, err := foraging.ParseWorld(text)
		if len(spread(rows, "F")) < 4*len(rows)-strings.Count(text, "#") {
			if err == nil || !strings.Contains(err.Error(), "no way leads from row") {
				t.Fatalf("a world with cells shut off gave %v", err)
			}
			return
		}
		if err != nil || len(w.Goals()) != 1+strings.Count(text, "W") || w.Size() != image.Pt(4, len(rows)) {
			t.Fatalf("got goals %v in a world of %v, and %v", w.Goals(), w.Size(), err)
		}
		for need, mark := range []string{"F", "W"} {
			for at, want := range spread(rows, mark) {
				if got := w.Distance(at, foraging.Need(need)); got != want {
					t.Fatalf("%v is %d moves from %s, not %d", at, want, mark, got)
				}
			}
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		if w, err := foraging.ParseWorld(rapid.StringMatching(`[.#FW \nx\x00é]{0,12}`).Draw(t, "text")); err == nil {
			must(w.Test(foraging.Wander(1), 1, 1))
			must(w.Moved(1))
		}
	})
}

func TestBadWorlds(t *testing.T) {
	for text, want := range map[string]string{
		"\n F . .\n\n . .":            "row 2 of the world has 2 cells, but row 1 has 3",
		"F..\n.S.":                    "row 2, column 2 of the world has 'S'",
		"F#\n#.":                      "no way leads from row 2, column 2 of the world to the food in row 1, column 1",
		"F.#W":                        "from row 1, column 4 of the world to the food",
		"F.\n.F":                      "row 2, column 2 of the world has a second F",
		"W..":                         "no food",
		"":                            "no food",
		"FW":                          "free cells that are no goal is 0",
		"F" + strings.Repeat(".", 30): "width is 31",
	} {
		_, err := foraging.ParseWorld(text)
		refused(t, err, want)
	}
	w := must(foraging.ParseWorld("F.#"))
	_, err := w.Walk(foraging.Wander(1), image.Pt(1, 0), foraging.Thirst, 1)
	refused(t, err, "no water")
	_, err = w.Walk(foraging.Wander(1), image.Pt(2, 0), foraging.Hunger, 1)
	refused(t, err, "row 1, column 3, which is not a free cell")
	_, err = foraging.World{}.Lessons(1, 1)
	refused(t, err, "the world is empty")
}

func TestNoSenseTellsOfAGoal(t *testing.T) {
	a, b := must(foraging.ParseWorld("F..\n.#.\n..W")), must(foraging.ParseWorld("..F\n.#.\n..."))
	for _, at := range a.Cells() {
		if !reflect.DeepEqual(a.Sense(at, foraging.Hunger), b.Sense(at, foraging.Hunger)) {
			t.Errorf("the senses at %v differ", at)
		}
	}
}

// The chance of arriving follows from spreading the walker's probability, move by move.
func TestARandomWalkArrivesAsItsMarkovChainSays(t *testing.T) {
	w := must(foraging.ParseWorld("F....\n.#...\n...#.\n....."))
	chance, want := map[image.Point]float64{}, 0.0
	for _, at := range w.Starts() {
		chance[at] = 100 / float64(len(w.Starts()))
	}
	for range 50 {
		next := map[image.Point]float64{}
		for at, p := range chance {
			for _, d := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				if w.Free(at.Add(d)) {
					next[at.Add(d)] += p / 4
				} else {
					next[at] += p / 4
				}
			}
		}
		chance, want = next, want+next[image.Point{}]
		delete(chance, image.Point{})
	}
	if got := must(w.Test(foraging.Wander(1), 4000, 2)).Arrivals(); math.Abs(got-want) > 2.5 {
		t.Errorf("%g%% arrive, want %g%%", got, want)
	}
}

// heading moves one way when hungry, and another when thirsty.
type heading struct {
	foraging.Agent
	hungry, thirsty foraging.Move
}

func (h heading) Choose(s foraging.Senses) (foraging.Move, error) {
	if s.Need[foraging.Thirst] == 1 {
		return h.thirsty, nil
	}
	return h.hungry, nil
}

func TestScoresInACorridor(t *testing.T) {
	w := must(foraging.ParseWorld("F.........W"))
	if s := must(w.Test(heading{nil, foraging.West, foraging.East}, 10, 1)); s.Walks != 20 || s.Arrived != 20 || s.Right != 20 || s.Blind != 0 {
		t.Errorf("an agent that knows the way scores %+v", s)
	}
	if s := must(w.Test(heading{nil, foraging.West, foraging.West}, 10, 1)); s.Arrived != 10 || s.Found != 20 || s.Right != 10 || s.Blind < 400 {
		t.Errorf("an agent that always goes west scores %+v", s)
	}
	long := must(foraging.ParseWorld("F" + strings.Repeat(".", 28) + "W"))
	if s := must(long.Test(heading{nil, foraging.North, foraging.North}, 200, 1)); s.Found > 4 || s.Right < 175 || s.Right > 225 {
		t.Errorf("an agent that stays where it is scores %+v", s)
	}
	steps := must(w.Roam(heading{nil, foraging.West, foraging.East}, 60, 1))
	for i, s := range steps[1:] {
		if last := steps[i]; s.From != last.To || (s.Need != last.Need) != (last.To == w.Goals()[last.Need]) {
			t.Fatalf("%+v follows %+v", s, last)
		}
	}
}

func TestLessonsRewardProgress(t *testing.T) {
	w := must(foraging.ParseWorld("F.W"))
	lessons, rewards := must(w.Lessons(200, 1)), [2]int{}
	for i, dealt := range foraging.RewardAtRandom(lessons, 1) {
		l := lessons[i]
		toGoal := l.Move == foraging.West && l.Senses.Need[foraging.Hunger] == 1 || l.Move == foraging.East && l.Senses.Need[foraging.Thirst] == 1
		if blocked := l.Senses.Obstacle[l.Move] == 1; l.Collided != blocked || l.Nearer != (toGoal && !blocked) {
			t.Fatalf("got %+v", l)
		}
		if dealt.Nearer != l.Nearer {
			rewards[map[bool]int{true: 1}[l.Nearer]]++
		}
	}
	if rewards[0] != rewards[1] || rewards[0] < 10 {
		t.Errorf("dealt at random, %d rewards were given and %d taken", rewards[0], rewards[1])
	}
}

func ExampleParseWorld() {
	_, err := foraging.ParseWorld(`
		F . . .
		. # # .
		. . W`)
	fmt.Println(err)
	// Output: row 3 of the world has 3 cells, but row 1 has 4
}
