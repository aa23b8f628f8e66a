package memory

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Cue returns a copy of a picture in which only a share of the lit pixels,
// chosen at random, are left. Their number is rounded down, so a share under 1
// always hides some. With one seed, a larger cue holds all of a smaller one.
func Cue(picture []float64, share float64, seed uint64) ([]float64, error) {
	if err := param.Between("the share of the picture in the cue", share, 0, 1); err != nil {
		return nil, err
	}
	lit, cue := litPixels(picture), make([]float64, len(picture))
	for _, k := range neuro.Rand(seed).Perm(len(lit))[:int(share*float64(len(lit))+1e-9)] {
		cue[lit[k]] = picture[lit[k]]
	}
	return cue, nil
}

// Guess picks, of the units that a cue leaves dark, so many with the largest
// response. It gives them 1 and all others 0. Units that tie for the last places
// share them equally, so that their order cannot favour any picture.
func Guess(cue, response []float64, picks int) ([]float64, error) {
	if len(response) != len(cue) {
		return nil, fmt.Errorf("the response has %d values, but the cue has %d", len(response), len(cue))
	}
	free := Uncued(cue, response)
	if err := cmp.Or(param.Finite("a response", response...), param.Between("the number of units to pick", picks, 0, len(free))); err != nil {
		return nil, err
	}
	guess := make([]float64, len(cue))
	if picks == 0 {
		return guess, nil
	}
	slices.Sort(free)
	last, places := free[len(free)-picks], float64(picks)
	var tied []int
	for i, v := range response {
		switch {
		case cue[i] > 0:
		case math.Abs(v-last) <= 1e-12*max(-free[0], free[len(free)-1]): // equal sums can differ by rounding
			tied = append(tied, i)
		case v > last:
			guess[i], places = 1, places-1
		}
	}
	for _, i := range tied {
		guess[i] = places / float64(len(tied))
	}
	return guess, nil
}

// Uncued returns the values at the units that a cue leaves dark. A unit beyond the end of the cue is dark.
func Uncued(cue, values []float64) []float64 {
	free := make([]float64, 0, len(values))
	for i, v := range values {
		if lit := i < len(cue) && cue[i] > 0; !lit {
			free = append(free, v)
		}
	}
	return free
}

// Found returns the percentage of a picture's hidden pixels that a response
// brings back: the [Guess], of as many units as are hidden, that falls on them.
// Units that the cue lights do not count. A flat response scores chance.
func Found(picture, cue, response []float64) (float64, error) {
	if len(cue) != len(picture) {
		return 0, fmt.Errorf("the cue has %d pixels, but the picture has %d", len(cue), len(picture))
	}
	hidden := slices.DeleteFunc(litPixels(picture), func(i int) bool { return cue[i] > 0 })
	if len(hidden) == 0 {
		return 0, errors.New("the cue hides none of the picture, so there is nothing to find")
	}
	guess, err := Guess(cue, response, len(hidden))
	if err != nil {
		return 0, err
	}
	found := 0.0
	for _, i := range hidden {
		found += guess[i]
	}
	return 100 * found / float64(len(hidden)), nil
}

// An Exam shows cues, the pictures in turn, and scores the responses.
type Exam struct {
	// Share is how much of a picture each [Cue] shows, from 0 to under 1.
	Share float64
	// Cues is their number in all.
	Cues int
	Seed uint64
}

// Score returns the mean percentage that is [Found]. Memories that take the
// same exam get the same cues.
func (e Exam) Score(pictures [][]float64, respond func(cue []float64) ([]float64, error)) (float64, error) {
	if err := cmp.Or(param.AtLeast("the number of pictures", len(pictures), 1), param.AtLeast("the number of cues", e.Cues, 1)); err != nil {
		return 0, err
	}
	sum := 0.0
	for k := range e.Cues {
		picture := pictures[k%len(pictures)]
		cue, err := Cue(picture, e.Share, neuro.Seed(e.Seed, k))
		if err != nil {
			return 0, err
		}
		response, err := respond(slices.Clone(cue))
		if err != nil {
			return 0, fmt.Errorf("picture %d: %w", k%len(pictures)+1, err)
		}
		found, err := Found(picture, cue, response)
		if err != nil {
			return 0, fmt.Errorf("picture %d: %w", k%len(pictures)+1, err)
		}
		sum += found
	}
	return sum / float64(e.Cues), nil
}

// Chance returns the score of a memory that knows nothing.
func (e Exam) Chance(pictures [][]float64) (float64, error) {
	return e.Score(pictures, func(cue []float64) ([]float64, error) { return make([]float64, len(cue)), nil })
}
