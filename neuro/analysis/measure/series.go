package measure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/analysis/dfa"
	"github.com/neurolab-go/neurolab/neuro/analysis/entropy"
	"github.com/neurolab-go/neurolab/neuro/analysis/prediction"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// This file has the measures that need no state space.

// distance returns a key in the series' unit, which is otherwise so many of its deviations.
func (t *taking) distance(key string) (float64, error) {
	moments, err := series.Describe(t.x.Data)
	if t.has(key) {
		return t.number(key), err
	}
	size := t.number(key+"_in_sd") * moments.Deviation
	if err == nil {
		noteList(t, key, size)
	}
	return size, err
}

func (t *taking) template() (entropy.Sample, error) {
	r, err := t.distance("r")
	return entropy.Sample{M: t.whole("m"), Delay: t.whole("delay"), R: r}, err
}

func sampleEntropy(t *taking) (float64, error) {
	s, err := t.template()
	if err != nil {
		return 0, err
	}
	return s.Of(t.ctx, t.x.Data)
}

func multiscaleEntropy(t *taking) (float64, error) {
	scales := t.wholes("scales")
	s, err := t.template()
	if err != nil {
		return 0, err
	}
	curve, err := s.Multiscale(t.ctx, t.x.Data, scales...)
	return stat.Mean(curve, nil), err
}

func permutationEntropy(t *taking) (float64, error) {
	t.text("normalised")
	return entropy.Permutation{Order: t.whole("order"), Delay: t.whole("delay")}.Of(t.x.Data)
}

func checkBoxes(t *taking) error {
	if least := t.whole("order") + 2; t.has("boxes") && slices.Min(t.wholes("boxes")) < least {
		return fmt.Errorf("a trend of order %d needs boxes of %d samples or more", least-2, least)
	}
	return nil
}

func fluctuation(t *taking) (float64, error) {
	t.text("overlap")
	order := t.whole("order")
	boxes, err := dfa.Boxes(t.x.Data)
	if t.has("boxes") {
		boxes = t.wholes("boxes")
	} else if err != nil {
		return 0, err
	}
	noteList(t, "boxes", boxes...)
	r, err := dfa.Analyse(t.x.Data, order, boxes)
	return r.Exponent, err
}

func asymmetry(t *taking) (float64, error) { return prediction.Asymmetry(t.x.Data, t.whole("lag")) }

func checkBand(t *taking) error {
	if low, high := t.number("low"), t.number("high"); low >= high {
		return fmt.Errorf("low is %g and high is %g; high must be the greater", low, high)
	}
	return nil
}

func bandPower(t *taking) (float64, error) {
	low, high, relative, rate := t.number("low"), t.number("high"), t.text("relative") == "true", 1/t.x.Interval()
	switch {
	case high > rate/2 && t.x.Rate == 0:
		return 0, errors.New("the recording has no rate, so its frequencies end at 0.5 cycles a step; set the rate")
	case high > rate/2:
		return 0, fmt.Errorf("the band reaches %g, and the rate shows frequencies up to %g", high, rate/2)
	}
	segment := t.wholeOr("segment", func() int {
		longest := 0
		for from, to := range series.Stretches(t.x.Data) {
			longest = max(longest, to-from)
		}
		return int(min(math.Round(16*rate/(high-low)), float64(longest)))
	})
	if needed := math.Ceil(2 * rate / (high - low)); float64(segment) < needed {
		return 0, fmt.Errorf("a band so narrow needs %.0f samples in a row, and a segment has %d", needed, segment)
	}
	if _, err := series.Describe(t.x.Data); err != nil {
		return 0, err
	}
	spectra, err := signal.Welch{Segment: segment, Overlap: segment / 2}.Spectra(t.x)
	if err != nil {
		return 0, err
	}
	power := spectra[0].Integral(low, high)
	if relative {
		power /= spectra[0].Integral(0, math.Inf(1))
	}
	return power, nil
}
