// Package sweep spreads independent runs over every core.
//
// Long computations throughout the library take a [context.Context]. It stops
// them, and it carries the function that hears of their progress.
package sweep

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Progress hears that done of total pieces of work are finished.
// Calls for one computation never overlap.
type Progress func(done, total int)

type progressKey struct{}

// WithProgress returns a context whose computations report to p.
// A nil p silences them.
func WithProgress(ctx context.Context, p Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, p)
}

// Report tells the context's [Progress], if it has one, how far a computation
// has come. It returns the context's error, so a loop can stop on it.
func Report(ctx context.Context, done, total int) error {
	if p, _ := ctx.Value(progressKey{}).(Progress); p != nil {
		p(done, total)
	}
	return context.Cause(ctx)
}

// Map calls run for 0 to n-1 on every core, and returns the results in order.
// It stops early when ctx ends or a run fails. The error is then that of the
// lowest failing index, so it too is the same on any number of cores.
func Map[T any](ctx context.Context, n int, run func(i int) (T, error)) ([]T, error) {
	if n < 0 {
		return nil, fmt.Errorf("the number of runs is %d; it must be 0 or more", n)
	}
	var (
		results = make([]T, n)
		next    atomic.Int64
		stop    atomic.Bool
		workers sync.WaitGroup

		mu       sync.Mutex
		done     int
		failedAt = n
		failure  error
	)
	work := func() {
		for !stop.Load() && ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			result, err := run(i)
			results[i] = result
			mu.Lock()
			if err == nil {
				done++
				err = Report(ctx, done, n)
			}
			if err != nil && i < failedAt {
				failedAt, failure = i, err
				stop.Store(true)
			}
			mu.Unlock()
		}
	}
	// The caller is one of the workers, so that on one core a panic in run
	// can be recovered like any other.
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if failure == nil {
		failure = context.Cause(ctx)
	}
	if failure != nil {
		return nil, failure
	}
	return results, nil
}

// Over is [Map] for a list of parameter values.
func Over[P, T any](ctx context.Context, values []P, run func(P) (T, error)) ([]T, error) {
	return Map(ctx, len(values), func(i int) (T, error) { return run(values[i]) })
}

// Span returns n evenly spaced values from first to last, both included.
func Span(first, last float64, n int) []float64 {
	values := make([]float64, max(n, 0))
	for i := range values {
		values[i] = first + (last-first)*float64(i)/float64(max(n-1, 1))
	}
	return values
}

// Column returns one quantity from each result of a sweep, ready to plot.
func Column[T, V any](results []T, quantity func(T) V) []V {
	values := make([]V, len(results))
	for i, r := range results {
		values[i] = quantity(r)
	}
	return values
}

// Where returns the results that meet a condition, in order. It leaves the list as it was.
func Where[T any](results []T, meets func(T) bool) []T {
	var kept []T
	for _, r := range results {
		if meets(r) {
			kept = append(kept, r)
		}
	}
	return kept
}
