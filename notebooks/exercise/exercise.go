// Package exercise checks a reader's code as a tutor would. It runs the code on
// several inputs, and says what is wrong without showing the right answer.
//
// An exercise is a function whose body is panic(exercise.Todo), and a call of
// [Task.Check] on it. The cell ends well even if that function panics, or never returns.
package exercise

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/neurolab-go/neurolab/notebooks/cell"
)

// Todo is what a function that is not yet written panics with.
const Todo = "this exercise is not done yet"

var errNotDone = errors.New(Todo)

// An Answer is what a reader's function returns. Give several numbers as a list.
type Answer interface {
	bool | int | float64 | []int | []float64
}

// A Task says what a function from In to Out must do. For several arguments, In is a
// struct, and the check calls the reader's function with its fields, which it shows by name.
type Task[In any, Out Answer] struct {
	// Cases returns the inputs, the simplest first. It makes them anew, since an attempt may change them.
	Cases func() []Case[In]
	// Right is a solution.
	Right func(In) Out
	// Slips are the mistakes that readers are known to make.
	Slips []Slip[In, Out]
	// Tolerance is the relative difference that still counts as right. At 0 it is 1e-9.
	Tolerance float64
}

// A Case is an input, and what to ask a reader whose result for it is wrong.
type Case[In any] struct {
	Input In
	Ask   string
}

// A Slip is a wrong solution, and what to tell a reader whose results are all the same as its own.
type Slip[In any, Out Answer] struct {
	Gives  func(In) Out
	Advice string
}

// A Verdict is how an attempt has done.
type Verdict int

// The verdicts.
const (
	NotDone Verdict = iota
	Wrong
	Right
)

// Feedback is a verdict, and the words for it.
type Feedback struct {
	Verdict Verdict
	Text    string
}

// Check shows the feedback on an attempt, and reports whether it is right.
func (t Task[In, Out]) Check(attempt func(In) Out) bool {
	f := t.Judge(attempt)
	cell.Note(f.Text)
	return f.Verdict == Right
}

// Judge runs an attempt on every case, and returns the feedback.
func (t Task[In, Out]) Judge(attempt func(In) Out) Feedback {
	cases := t.Cases()
	if len(cases) == 0 {
		return Feedback{Wrong, "This check has no inputs, so it cannot tell whether your code is right."}
	}
	var got [][]float64
	var results []Out
	for i, c := range t.Cases() {
		result, err := try(attempt, c.Input)
		if errors.Is(err, errNotDone) {
			return Feedback{NotDone, "Not done yet. Put your code in place of panic(exercise.Todo), and run this cell again."}
		}
		if err != nil {
			return Feedback{Wrong, fmt.Sprintf("Not yet. With %s, your code %v.", describe(cases[i].Input), err)}
		}
		got, results = append(got, numbers(result)), append(results, result)
	}
	want := t.results(t.Right)
	var missed []int
	for i := range got {
		if !t.same(got[i], want[i]) {
			missed = append(missed, i)
		}
	}
	if len(missed) == 0 {
		return Feedback{Right, fmt.Sprintf("Right, on all %d inputs.", len(cases))}
	}
	first := missed[0]
	return Feedback{Wrong, fmt.Sprintf("Not yet: wrong on %d of %d inputs. With %s, your code gives %s%s.\n%s",
		len(missed), len(cases), describe(cases[first].Input), show(results[first]), t.fault(results[first], got[first], want[first]),
		t.advice(got, want, cases[first].Ask))}
}

// advice names the mistake if it is a known one, and otherwise asks the case's question.
func (t Task[In, Out]) advice(got, want [][]float64, ask string) string {
	for _, s := range t.Slips {
		if slices.EqualFunc(got, t.results(s.Gives), t.same) {
			return s.Advice
		}
	}
	return t.pattern(got, want) + ask
}

func (t Task[In, Out]) results(f func(In) Out) (all [][]float64) {
	for _, c := range t.Cases() {
		all = append(all, numbers(f(c.Input)))
	}
	return all
}

// patience is how long an attempt may take on one input.
var patience = 10 * time.Second

// try calls the reader's code, which may panic or never return. The error completes "your code …".
func try[In, Out any](attempt func(In) Out, input In) (Out, error) {
	var result, none Out
	done := make(chan error, 1)
	go func() {
		defer func() {
			switch cause := recover(); cause {
			case nil:
				done <- nil
			case Todo:
				done <- errNotDone
			default:
				done <- fmt.Errorf("stops with %q", fmt.Sprint(cause))
			}
		}()
		result = attempt(input)
	}()
	select {
	case err := <-done:
		return result, err
	case <-time.After(patience):
		return none, fmt.Errorf("has not ended after %v: look for a loop whose condition never changes", patience)
	}
}
