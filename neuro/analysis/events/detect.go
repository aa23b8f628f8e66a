package events

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Detector finds bursts: stretches in which some octave band has far more
// power than its background ever has by chance. It tries every band and length,
// so it needs neither, nor a sampling rate. The zero value is ready to use.
type Detector struct {
	// Ratio is the least amplitude of a burst, in its band and its best channel,
	// over that of the background there. 0 means 2.
	Ratio float64
	// Merge joins bursts that are less than this time apart. 0 means an eighth of a
	// typical burst, or more where the two together are no longer than one.
	Merge float64
	// Shortest drops bursts that last for less than this time.
	Shortest float64
}

// FewestSamples is the length of the shortest signal that a [Detector] takes.
const FewestSamples = 256

// ErrTooShort is the cause where a signal has too few samples to measure its background.
var ErrTooShort = errors.New("too few samples to tell bursts from the background")

// Check returns an error that names any setting that is out of range.
func (d Detector) Check() error {
	return cmp.Or(param.AtLeast("the ratio", cmp.Or(d.Ratio, 1), 1), param.AtLeast("the time within which bursts merge", d.Merge, 0), param.AtLeast("the shortest burst", d.Shortest, 0))
}

// Find returns the bursts of x, in its own times. A burst may be in any of the
// channels, whose units do not matter. The background must be steady, and fill
// at least half of the time. Where all channels are missing for 8 samples or
// more, the train is blind.
func (d Detector) Find(ctx context.Context, x *neuro.Trajectory) (Train, error) {
	if err := d.Check(); err != nil {
		return Train{}, err
	}
	present := 0
	for t := range x.Len() {
		if slices.ContainsFunc(x.Row(t), series.Known) {
			present++
		}
	}
	if present < FewestSamples {
		return Train{}, fmt.Errorf("%w: there are %d that are not missing, and it takes %d", ErrTooShort, present, FewestSamples)
	}
	s, err := newScene(ctx, x, present)
	if err != nil {
		return Train{}, err
	}
	s.floor = math.Pow(cmp.Or(d.Ratio, 2), 2)
	if err := s.searchAll(ctx); err != nil {
		return Train{}, err
	}
	timeOf := func(frame int) float64 {
		if frame == len(s.taken) { // the last has the samples that are left over
			return x.Time(x.Len())
		}
		return x.Time(frame * s.frame)
	}
	var train Train
	for _, r := range s.bursts(d.Merge / x.Interval() / float64(s.frame)) {
		if e := (Event{timeOf(r.from), timeOf(r.to) - timeOf(r.from)}); e.Duration >= d.Shortest {
			train.Events = append(train.Events, e)
		}
	}
	for _, r := range runsOf(s.blind) {
		train.Blind = append(train.Blind, Span{timeOf(r.from), timeOf(r.to)})
	}
	return train, nil
}

// The thresholds aim at so many false bursts in a signal, or at this share of those found.
const falseAlarms, falseShare = 0.01, 0.02

// searchAll first takes the bursts that noise would hardly ever give. Where there
// are some, it tries lower thresholds, and keeps to them if they add far more than noise would.
func (s *scene) searchAll(ctx context.Context) error {
	scales := s.scales()
	count := func(allowed float64) int {
		for _, sc := range scales {
			if ctx.Err() == nil {
				s.search(sc, allowed/float64(len(scales)))
			}
		}
		return len(s.bursts(0))
	}
	for found, turns := count(falseAlarms), 0; found > 0 && turns < 3; turns++ {
		before, allowed := slices.Clone(s.taken), falseShare*float64(found)
		more := count(allowed)
		if float64(more-found) < 1+4*allowed {
			s.taken = before
			break
		}
		found = more
	}
	return context.Cause(ctx)
}

// A scale is one band, seen through windows of so many frames.
type scale struct {
	band, window int
	background
}

// scales lists those that can be measured, with the shortest windows first.
func (s *scene) scales() (scales []scale) {
	for b, band := range s.pooled {
		for periods := 2; periods <= 256; periods *= 2 {
			window := periods * period(b) / s.frame
			if window < 2 {
				continue
			}
			if bg, ok := measureBackground(band, window); ok {
				scales = append(scales, scale{b, window, bg})
			}
		}
	}
	slices.SortStableFunc(scales, func(a, b scale) int { return cmp.Compare(a.window, b.window) })
	return scales
}

// search takes the bursts that stand out at one scale, at the cost of so many false ones.
func (s *scene) search(sc scale, allowed float64) {
	band, step := s.pooled[sc.band], max(sc.window/3, 1)
	deviations := -distuv.UnitNormal.Quantile(min(allowed*float64(step)/float64(len(band)), 1e-3))
	// The background is itself uncertain, as in Student's t.
	deviations *= 1 + deviations*deviations/float64(sc.windows)
	threshold, margin := sc.level(deviations), s.frames(period(sc.band))
	for from := 0; from+sc.window <= len(band); from += step {
		seed := run{from, from + sc.window}
		if !(mean(band[seed.from:seed.to]) > threshold) {
			continue
		}
		// A burst that is known already must not vouch for its surroundings.
		free := s.free(seed, margin)
		loud := func(power []float32, level float64) bool {
			excess := 0.0
			for _, r := range free {
				if p := mean(power[r.from:r.to]); p >= 0 {
					excess += (p - 1) * float64(r.length())
				}
			}
			return 1+excess/float64(sc.window) > level
		}
		if loud(band, threshold) && slices.ContainsFunc(s.channels, func(c [][]float32) bool { return loud(c[sc.band], s.floor) }) {
			s.take(slices.MaxFunc(free, func(a, b run) int { return cmp.Compare(a.sum(band), b.sum(band)) }), sc)
		}
	}
}
