package events

import (
	"cmp"
	"math"
	"slices"
)

// This file finds where bursts begin and end.

// A run is the frames, or the samples, from to to−1.
type run struct{ from, to int }

func (r run) length() int { return r.to - r.from }

func (r run) sum(power []float32) float64 { return mean(power[r.from:r.to]) * float64(r.length()) }

func runsOf(flags []bool) (runs []run) {
	for f, set := range flags {
		if last := len(runs) - 1; set && last >= 0 && runs[last].to == f {
			runs[last].to++
		} else if set {
			runs = append(runs, run{f, f + 1})
		}
	}
	return runs
}

// free returns the parts of a run that are more than a margin from any burst.
func (s *scene) free(r run, margin int) (parts []run) {
	start, from := max(r.from-margin, 0), r.from
	for _, burst := range runsOf(s.taken[start:min(r.to+margin, len(s.taken))]) {
		if to := start + burst.from - margin; to > from {
			parts = append(parts, run{from, to})
		}
		from = start + burst.to + margin
	}
	if from < r.to {
		parts = append(parts, run{from, r.to})
	}
	return parts
}

// take marks the burst that a seed lies in. The bands that are loud there are
// followed outwards, for as long as they are more like the burst than the background.
func (s *scene) take(seed run, sc scale) {
	burst := seed
	for range 3 { // each turn knows the burst's bands and size better
		gain, lull := s.contrast(burst, sc)
		peak, best, sum, start := run{}, 0.0, 0.0, seed.from
		for f := seed.from; f < seed.to; f++ {
			if sum += gain(f); !(sum > 0) {
				sum, start = 0, f+1
			} else if sum > best {
				peak, best = run{start, f + 1}, sum
			}
		}
		if best == 0 {
			break
		}
		grown := run{s.extend(peak.from, -1, gain, lull), s.extend(peak.to-1, 1, gain, lull) + 1}
		if grown == burst {
			break
		}
		burst = grown
	}
	for f := burst.from; f < burst.to; f++ {
		s.taken[f] = !s.blind[f]
	}
}

// contrast returns a function that is positive at frames like those of a burst,
// and about −1 in the background. lull is the longest quiet that it can have within it.
func (s *scene) contrast(burst run, sc scale) (gain func(frame int) float64, lull float64) {
	weights, total, level, cycle := make([]float64, len(s.pooled)), 0.0, 0.0, 0.0
	for b, band := range s.pooled {
		// Slower bands would blur the edges.
		if p := mean(band[burst.from:burst.to]); p > 1 && b <= sc.band+2 {
			weights[b] = s.weights[b] * min(p-1, 30) * (1 - 1/p)
			total, level, cycle = total+weights[b], level+weights[b]*p, cycle+weights[b]*float64(s.frames(period(b)))
		}
	}
	level /= total
	// At this power a frame is as likely from noise of the burst's size as from the background.
	edge := max(math.Log(level)/(1-1/level), level/30)
	return func(f int) float64 {
		power := 0.0
		for b, w := range weights {
			if p := s.pooled[b][f]; w > 0 && p >= 0 {
				power += w * float64(p)
			}
		}
		return (power/total - edge) / (edge - 1)
	}, max(cycle/total/2, float64(sc.window)/8)
}

// extend returns the frame, in one direction, up to which the gains sum to the most.
func (s *scene) extend(edge, direction int, gain func(frame int) float64, lull float64) int {
	sum := 0.0
	for f := edge + direction; f >= 0 && f < len(s.taken) && !s.blind[f] && sum > -lull; f += direction {
		if sum += gain(f); sum > 0 {
			edge, sum = f, 0
		}
	}
	return edge
}

// bursts returns what has been taken, joined where it is under so many frames apart. 0 chooses that.
func (s *scene) bursts(merge float64) []run {
	runs := runsOf(s.taken)
	if merge > 0 {
		return s.joined(runs, func(gap, _ float64) bool { return gap < merge })
	}
	// Pieces of bursts are shorter than bursts, so the typical length is measured again.
	joined := runs
	for range 4 {
		usual := typical(joined)
		joined = s.joined(runs, func(gap, whole float64) bool { return gap < usual/8 || gap < 0.6*usual && whole < 1.5*usual })
	}
	return joined
}

// joined makes one of any two neighbours that belong together, by the gap between them and the length of the whole.
func (s *scene) joined(runs []run, together func(gap, whole float64) bool) (joined []run) {
	for _, r := range runs {
		last := len(joined) - 1
		if last >= 0 && together(float64(r.from-joined[last].to), float64(r.to-joined[last].from)) && !slices.Contains(s.blind[joined[last].to:r.from], true) {
			joined[last].to = r.to
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}

// typical returns the length that three quarters of the runs do not exceed.
func typical(runs []run) float64 {
	if len(runs) == 0 {
		return 0
	}
	sorted := slices.SortedFunc(slices.Values(runs), func(a, b run) int { return cmp.Compare(a.length(), b.length()) })
	return float64(sorted[3*len(sorted)/4].length())
}
