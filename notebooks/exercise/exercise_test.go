package exercise

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func ExampleTask() {
	square := Task[float64, float64]{
		Cases: func() []Case[float64] {
			return []Case[float64]{{Input: 2, Ask: "What is a square?"}, {Input: 3, Ask: "Draw three rows of three."}}
		},
		Right: func(x float64) float64 { return x * x },
		Slips: []Slip[float64, float64]{{Gives: func(x float64) float64 { return 2 * x }, Advice: "That doubles it."}},
	}
	fmt.Println(square.Judge(func(x float64) float64 { return x + x }).Text) // in a cell, Check shows this
	// Output:
	// Not yet: wrong on 1 of 2 inputs. With 3, your code gives 6, which is too low.
	// That doubles it.
}

type list struct{ x []float64 }

func sum(in list) (total float64) {
	for _, v := range in.x {
		total += v
	}
	return total
}

func lists() []Case[list] {
	return []Case[list]{{list{[]float64{0.1, 0.2, -0.3}}, "Ask A."}, {list{[]float64{400, 321}}, "Ask B."}, {list{[]float64{-555}}, "Ask C."}}
}

func TestFeedbackSaysWhatIsWrongAndNotWhatIsRight(t *testing.T) {
	defer func(usual time.Duration) { patience = usual }(patience)
	patience = time.Second
	release := make(chan struct{})
	defer close(release)
	for _, c := range []struct {
		attempt func(list) float64
		verdict Verdict
		says    string
	}{
		{func(in list) float64 { slices.Reverse(in.x); return sum(in) }, Right, "Right, on all 3"},
		{func(list) float64 { panic(Todo) }, NotDone, "Not done yet"},
		{func(in list) float64 { return -sum(in) }, Wrong, "wrong on 2 of 3 inputs. With x = [400 321], your code gives -721, which is too low.\nEvery result has the right size and the wrong sign. Ask B."},
		{func(in list) float64 { return 3 * sum(in) }, Wrong, "the same factor"},
		{func(in list) float64 { return 1 + sum(in) }, Wrong, "the same amount. Ask A."},
		{func(list) float64 { return 0 }, Wrong, "write 1.0/2"},
		{func(list) float64 { return 4 }, Wrong, "the same for every input"},
		{func(in list) float64 { return sum(in) * (1 + 1e-6) }, Wrong, "too high"},
		{func(in list) float64 { return math.Abs(sum(in)) }, Wrong, "too high.\nAsk C."},
		{func(list) float64 { return math.NaN() }, Wrong, "not a finite number"},
		{func(list) float64 { return math.Inf(1) }, Wrong, "not a finite number"},
		{func(in list) float64 { clear(in.x); return 5 }, Wrong, "With x = [0.1 0.2 -0.3]"},
		{func(in list) float64 { return in.x[2] }, Wrong, `With x = [400 321], your code stops with "runtime error: index out of range [2]`},
		{func(list) float64 { <-release; return 0 }, Wrong, "has not ended"},
	} {
		got := Task[list, float64]{Cases: lists, Right: sum}.Judge(c.attempt)
		if got.Verdict != c.verdict || !strings.Contains(got.Text, c.says) || strings.Contains(got.Text, " 721,") && !strings.Contains(c.says, "too high") {
			t.Errorf("got %+v, want %q", got, c.says)
		}
	}
}

func TestListsAreComparedItemByItem(t *testing.T) {
	task := Task[list, []float64]{Cases: lists, Right: func(in list) []float64 { return in.x }}
	shared := make([]float64, 3)
	for says, attempt := range map[string]func(list) []float64{
		"too short":                  func(list) []float64 { return nil },
		"and 84 more], which is too": func(list) []float64 { return make([]float64, 100) },
		"whose item [2] is too high": func(in list) []float64 { in.x[len(in.x)-1]++; return in.x },
		"Right":                      func(in list) []float64 { return shared[:copy(shared, in.x)] },
	} {
		if got := task.Judge(attempt); !strings.Contains(got.Text, says) {
			t.Errorf("got %+v, want %q", got, says)
		}
	}
	task.Cases = func() []Case[list] { return nil }
	if got := task.Judge(task.Right); got.Verdict == Right {
		t.Error("a check with no inputs has passed")
	}
}

func TestATaskSetsItsOwnTolerance(t *testing.T) {
	task := Task[list, float64]{Cases: lists, Right: sum, Tolerance: 0.01}
	for factor, want := range map[float64]Verdict{1.005: Right, 1.02: Wrong} {
		if got := task.Judge(func(in list) float64 { return factor * sum(in) }); got.Verdict != want {
			t.Errorf("%g times the result gives %+v", factor, got)
		}
	}
}
