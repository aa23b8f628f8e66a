package tutor

import (
	"math"

	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// Euler checks one of Euler's steps of the FitzHugh–Nagumo neuron, with a = 0.7, b = 0.8 and ε = 0.08.
func Euler(attempt func(v, w, current, dt float64) (nextV, nextW float64)) bool {
	type in struct{ v, w, current, dt float64 }
	dv := func(s in) float64 { return s.v - s.v*s.v*s.v/3 - s.w + s.current }
	dw := func(v, w float64) float64 { return 0.08 * (v + 0.7 - 0.8*w) }
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{1, 2, 0.5, 0}, Ask: "No time passes. Where is the state?"},
				{Input: in{0, 0, 0.5, 0.1}, Ask: "Item [0] is v, and [1] is w. At the origin, which terms of each rate are left?"},
				{Input: in{2, 0, 0, 0.1}, Ask: "Now the cubic acts. Go has no power operator: write v*v*v."},
				{Input: in{-1, 1, 0.3, 0.5}, Ask: "Now w acts, in both rates. With which signs?"},
			}
		},
		Right: func(s in) []float64 { return []float64{s.v + s.dt*dv(s), s.w + s.dt*dw(s.v, s.w)} },
		Slips: []exercise.Slip[in, []float64]{
			{Gives: func(s in) []float64 { return []float64{dv(s), dw(s.v, s.w)} }, Advice: "Those are the rates. A step follows them from the present state, for a time dt."},
			{Gives: func(s in) []float64 {
				v := s.v + s.dt*dv(s)
				return []float64{v, s.w + s.dt*dw(v, s.w)}
			}, Advice: "Your w sees the new v. Both rates belong to the state before the step."},
		},
	}.Check(func(s in) []float64 {
		v, w := attempt(s.v, s.w, s.current, s.dt)
		return []float64{v, w}
	})
}

// Nullcline checks the w at which the FitzHugh–Nagumo neuron's v stands still.
func Nullcline(attempt func(v, current float64) float64) bool {
	type in struct{ v, current float64 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0, 0.5}, Ask: "At v = 0, only w and the current are left. When do they cancel?"},
				{Input: in{1, 0}, Ask: "Put your w back into the first equation. Is the rate 0?"},
				{Input: in{-2, 0.3}, Ask: "Check the sign of the cubic, for a negative v."},
			}
		},
		Right: func(s in) float64 { return s.v - s.v*s.v*s.v/3 + s.current },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(s in) float64 { return (s.v + 0.7) / 0.8 }, Advice: "That is where w stands still. This is the other nullcline."},
			{Gives: func(s in) float64 { return s.v - s.v*s.v*s.v/3 }, Advice: "Your curve ignores the current, so no input could move the fixed point."},
			{Gives: func(s in) float64 { return s.v + s.current }, Advice: "Your cubic has gone. If you wrote 1/3, Go has made that 0: write 1.0/3."},
		},
	}.Check(func(s in) float64 { return attempt(s.v, s.current) })
}

// Stability checks whether a fixed point of a flow in the plane is stable, from its Jacobian's rows (a, b) and (c, d).
func Stability(attempt func(a, b, c, d float64) bool) bool {
	type in struct{ a, b, c, d float64 }
	return exercise.Task[in, bool]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{-1, 0, 0, -2}, Ask: "Each variable decays by itself. What are the eigenvalues, their sum and their product?"},
				{Input: in{1, 0, 0, 2}, Ask: "Each variable grows by itself. The product is positive, but what of the sum?"},
				{Input: in{-2, 0, 0, 1}, Ask: "One variable decays, and the other grows. Does every push die away?"},
				{Input: in{0.5, -2, 2, -1}, Ask: "The first variable excites itself, but the second pulls it back. Work out the trace and the determinant."},
				{Input: in{-1, 3, 3, -1}, Ask: "Each decays alone, but they excite each other. What is the determinant?"},
				{Input: in{0, -1, 1, 0}, Ask: "This one circles for ever. Does a push die away?"},
			}
		},
		Right: func(s in) bool { return s.a+s.d < 0 && s.a*s.d-s.b*s.c > 0 },
		Slips: []exercise.Slip[in, bool]{
			{Gives: func(s in) bool { return s.a+s.d < 0 }, Advice: "You look only at the sum. At a saddle, one large negative eigenvalue can hide a positive one."},
			{Gives: func(s in) bool { return s.a*s.d-s.b*s.c > 0 }, Advice: "You look only at the product, which two positive eigenvalues make positive too."},
			{Gives: func(s in) bool { return s.a < 0 && s.d < 0 }, Advice: "You look at each variable alone. The diagonal has the eigenvalues only if the variables do not act on each other."},
		},
	}.Check(func(s in) bool { return attempt(s.a, s.b, s.c, s.d) })
}

// NoisyStep checks one step of dx = rate·dt + σ·dW, given a draw from the standard normal distribution.
func NoisyStep(attempt func(x, rate, sigma, dt, draw float64) float64) bool {
	type in struct{ x, rate, sigma, dt, draw float64 }
	scaled := func(by func(dt float64) float64) func(in) float64 {
		return func(s in) float64 { return s.x + s.rate*s.dt + s.sigma*by(s.dt)*s.draw }
	}
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{1, 2, 0, 0.1, 0.7}, Ask: "With no noise, this is Euler's step."},
				{Input: in{0, 0, 0.5, 1, -2}, Ask: "This step lasts one unit of time, so its standard deviation is σ."},
				{Input: in{0, 0, 1, 0.25, 1}, Ask: "Four such steps must add up to a variance of 1. What is the standard deviation of each?"},
				{Input: in{-1, 3, 0.2, 0.01, -0.5}, Ask: "The rate and the noise scale differently with dt."},
			}
		},
		Right: scaled(math.Sqrt),
		Slips: []exercise.Slip[in, float64]{
			{Gives: scaled(func(dt float64) float64 { return dt }), Advice: "You scale the noise as you do the rate. Random steps partly cancel, so a finer step would make your noise vanish."},
			{Gives: scaled(func(float64) float64 { return 1 }), Advice: "Your kicks ignore the step, so a finer step would give more noise."},
		},
	}.Check(func(s in) float64 { return attempt(s.x, s.rate, s.sigma, s.dt, s.draw) })
}
