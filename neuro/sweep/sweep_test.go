package sweep_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/sweep"
)

func Example() {
	squares, _ := sweep.Over(context.Background(), sweep.Span(0, 2, 5), func(x float64) (float64, error) { return x * x, nil })
	fmt.Println(squares)
	// Output: [0 0.25 1 2.25 4]
}

func TestResultsAndProgressAreInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var heard []int
	ctx := sweep.WithProgress(t.Context(), func(done, _ int) { heard = append(heard, done) })
	got, err := sweep.Map(ctx, 500, func(i int) (int, error) {
		runtime.Gosched()
		return i + 1, nil
	})
	if err != nil || len(got) != 500 || !slices.IsSorted(got) || !slices.Equal(heard, got) {
		t.Errorf("got %v, %v, and heard %v", got, err, heard)
	}
}

func TestTheLowestFailureIsReportedThoughItComesLast(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	laterFailed := make(chan struct{})
	_, err := sweep.Map(t.Context(), 2, func(i int) (int, error) {
		if i == 0 {
			<-laterFailed
		} else {
			close(laterFailed)
		}
		return 0, fmt.Errorf("run %d", i)
	})
	if err == nil || err.Error() != "run 0" {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptStopsTheRest(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	interrupted, runs := errors.New("interrupted"), 0
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	results, err := sweep.Map(ctx, 100, func(i int) (int, error) {
		if runs++; i == 2 {
			cancel(interrupted)
		}
		return i, nil
	})
	if !errors.Is(err, interrupted) || results != nil || runs != 3 {
		t.Errorf("got %v and %v after %d runs", results, err, runs)
	}
}

func ExampleWhere() {
	all := []int{3, 8, 1, 6}
	fmt.Println(sweep.Where(all, func(n int) bool { return n%2 == 0 }), all)
	// Output: [8 6] [3 8 1 6]
}
