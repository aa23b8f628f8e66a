package tutor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// SubjectMeans checks a group's mean of its subjects' medians, from each subject's windows.
func SubjectMeans(attempt func(subjects [][]float64) float64) bool {
	type in struct{ subjects [][]float64 }
	mean := func(x []float64) float64 { return stat.Mean(x, nil) }
	median := func(x []float64) float64 { return estimate.Median(x).Value }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[][]float64{{2}, {4}}}, Ask: "Each subject has one window. What is their mean?"},
				{Input: in{[][]float64{{1, 1, 1, 1, 1}, {7}}}, Ask: "One subject slept longer. Should that give them more say?"},
				{Input: in{[][]float64{{3, 900, 2}, {5, 4, 6}}}, Ask: "One window is an artefact. Which summary of a subject ignores it?"},
				{Input: in{[][]float64{{1, 2, 3}, {3}, {10, 9, 11}}}, Ask: "Within a subject, take the median. And between subjects?"},
				{Input: in{[][]float64{{8, 1, 2, 4}, {5, 6}}}, Ask: "Where does the median of an even number of windows lie?"},
			}
		},
		Right: func(s in) float64 { return mean(sweep.Column(s.subjects, median)) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(s in) float64 { return mean(slices.Concat(s.subjects...)) }, Advice: "You pool the windows, so whoever has most of them decides the result."},
			{Gives: func(s in) float64 { return median(slices.Concat(s.subjects...)) }, Advice: "You pool the windows, so whoever has most of them decides the result."},
			{Gives: func(s in) float64 { return mean(sweep.Column(s.subjects, mean)) }, Advice: "Each subject counts once, as they should. But one artefact can carry a subject's mean anywhere."},
		},
	}.Check(func(s in) float64 { return attempt(s.subjects) })
}

// EffectSize checks how far the mean of b lies above that of a, in standard deviations, for two groups of one size.
func EffectSize(attempt func(a, b []float64) float64) bool {
	type in struct{ a, b []float64 }
	over := func(scale func(in) float64) func(in) float64 {
		return func(s in) float64 { return (stat.Mean(s.b, nil) - stat.Mean(s.a, nil)) / scale(s) }
	}
	variance := func(s in) float64 { return (stat.Variance(s.a, nil) + stat.Variance(s.b, nil)) / 2 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{1, 2, 3}, []float64{3, 4, 5}}, Ask: "Each group has a standard deviation of 1. How many of those lie between the means?"},
				{Input: in{[]float64{10, 20, 30}, []float64{30, 40, 50}}, Ask: "These are the first data in another unit. Should the effect change?"},
				{Input: in{[]float64{4, 5, 6, 9}, []float64{-3, 1, 2, 8}}, Ask: "These groups differ in spread. Which do you average: the deviations, or the variances?"},
			}
		},
		Right: over(func(s in) float64 { return math.Sqrt(variance(s)) }),
		Slips: []exercise.Slip[in, float64]{
			{Gives: over(variance), Advice: "You divide by a variance, so your effect changes with the unit."},
			{Gives: over(func(s in) float64 { return stat.StdDev(slices.Concat(s.a, s.b), nil) }), Advice: "Your spread is that of both groups mixed, which the effect itself widens. Measure it within each group."},
			{Gives: over(func(s in) float64 { return math.Sqrt(2 * variance(s) / float64(len(s.a))) }), Advice: "That is Student's t, which grows with the number of subjects. An effect size does not."},
		},
	}.Check(func(s in) float64 { return attempt(s.a, s.b) })
}

// Holm checks how many tests Holm's method accepts at 5%, from their p values in rising order.
func Holm(attempt func(sorted []float64) int) bool {
	type in struct{ sorted []float64 }
	passing := func(stops bool, shares func(n, k int) int) func(in) int {
		return func(s in) (count int) {
			for k, p := range s.sorted {
				if p <= 0.05/float64(shares(len(s.sorted), k)) {
					count++
				} else if stops {
					break
				}
			}
			return count
		}
	}
	left := func(n, k int) int { return n - k }
	return exercise.Task[in, int]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0.04}}, Ask: "With one test there is nothing to allow for."},
				{Input: in{[]float64{0.04, 0.5, 0.9}}, Ask: "Three tests had a chance to give this p. What is the bar for the least?"},
				{Input: in{[]float64{0.001, 0.02, 0.3}}, Ask: "Once the first has passed, how many tests are left to share the 0.05?"},
				{Input: in{[]float64{0.02, 0.024, 0.04}}, Ask: "The first misses its bar. What becomes of those after it?"},
				{Input: in{[]float64{0.01, 0.02, 0.045}}, Ask: "Check each against its own bar. What do you return if none fails?"},
			}
		},
		Right: passing(true, left),
		Slips: []exercise.Slip[in, int]{
			{Gives: passing(true, func(int, int) int { return 1 }), Advice: "You hold each p to 0.05, as if it were the only test."},
			{Gives: passing(true, func(n, _ int) int { return n }), Advice: "That is Bonferroni's method: safe, but stricter than it need be. Holm's bar eases after each pass."},
			{Gives: passing(false, left), Advice: "You go on after a failure, so a larger p can pass where a smaller one has not."},
		},
	}.Check(func(s in) int { return attempt(s.sorted) })
}
