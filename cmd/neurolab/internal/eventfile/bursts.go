package eventfile

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// pieceValues bounds the memory: 64 MB of samples at a time. It is large because
// a text file is scanned from its start for each read.
const pieceValues = 1 << 23

// A piece is unbroken samples, which have one background.
type piece struct {
	start   float64
	samples int
	// follows says that it goes on from the piece before, with no gap.
	follows bool
}

// A scan goes through a recording's signals, in order of time.
type scan struct {
	*analysis
	// step is the time between samples, and most the number of them to read at once.
	step float64
	most int
	// seen is how much has been searched, and until is where that ended. short is how much could not be.
	seen, until, short float64
}

func (a *analysis) takeBursts(ctx context.Context) error {
	channels, err := a.rec.Find(a.Channels...)
	if err != nil {
		return err
	}
	if left := len(a.rec.Channels) - len(channels); len(a.Channels) == 0 && left > 0 {
		a.note("%d of the %d channels were left out, as markers, dead, bad, or of another rate; --channels chooses", left, len(a.rec.Channels))
	}
	return a.scanBursts(ctx, channels, max(pieceValues/len(channels), 4*events.FewestSamples))
}

func (a *analysis) scanBursts(ctx context.Context, channels []datasets.Channel, most int) error {
	a.Source, a.Unit = Bursts, a.clockUnit()
	s := &scan{analysis: a, step: 1 / cmp.Or(channels[0].Rate, 1), most: most}
	bad := a.badTime(sweep.Column(channels, func(c datasets.Channel) string { return c.Name }), nil)
	pieces := s.pieces(bad)
	for done := 0; done < len(pieces); {
		n, samples := 1, pieces[done].samples
		for ; done+n < len(pieces) && samples+pieces[done+n].samples <= most; n++ {
			samples += pieces[done+n].samples
		}
		if err := s.read(sweep.WithProgress(ctx, nil), pieces[done:done+n]); err != nil {
			return err
		}
		done += n
		if err := sweep.Report(ctx, done, len(pieces)); err != nil {
			return err
		}
	}
	if s.seen == 0 {
		return a.fail("finding bursts takes %d samples in a row that are not missing or bad, and there are none such in the time asked for; if the file lists the times of events, give --events", events.FewestSamples)
	}
	if s.short > 0 {
		a.warn("%.6g %s lie in stretches of under %d good samples, which are too short to find bursts in", s.short, a.Unit, events.FewestSamples)
	}
	a.train.Blind = append(a.train.Blind, bad...) // some are too short for the detector to count as blind
	a.train.Events = slices.DeleteFunc(a.train.Events, func(e events.Event) bool { return e.Duration < a.Detector.Shortest })
	s.warnOfDoubts()
	return nil
}

// pieces cuts each stretch evenly, and leaves out those that are all bad.
func (s *scan) pieces(bad []events.Span) (pieces []piece) {
	for _, stretch := range s.rec.Stretches() {
		from := stretch.Start + s.step*math.Ceil(max(s.Start-stretch.Start, 0)/s.step-1e-6)
		samples := int(math.Round((min(stretch.End, s.end()) - from) / s.step))
		for k, n := 0, (samples+s.most-1)/s.most; k < n; k++ {
			p := piece{from + float64(k*samples/n)*s.step, (k+1)*samples/n - k*samples/n, k > 0}
			good := p.start // the first moment that is not bad
			for _, b := range bad {
				if b.Start <= good+s.step {
					good = max(good, b.End)
				}
			}
			if good == p.start || good < s.endOf(p)-2*s.step {
				pieces = append(pieces, p)
			}
		}
	}
	return pieces
}

func (s *scan) endOf(p piece) float64 { return p.start + float64(p.samples)*s.step }

// read takes neighbouring pieces in one read, as a recording may have very many gaps.
func (s *scan) read(ctx context.Context, pieces []piece) error {
	samples := 0
	for _, p := range pieces {
		samples += p.samples
	}
	if samples < events.FewestSamples {
		s.short += float64(samples) * s.step
		return nil
	}
	// A quarter of a sample's margin keeps rounding from moving either end.
	from, to := max(pieces[0].start-s.step/4, 0), s.endOf(pieces[len(pieces)-1])-s.step/4
	taken, err := s.rec.Select(datasets.Selection{
		Window: datasets.Window{Channels: s.Channels, Start: from, Duration: to - from, JoinGaps: true},
		Exact:  true, Piece: true, KeepBad: s.KeepBad,
	})
	if err != nil {
		return err
	}
	x := taken.X
	if len(pieces) > 1 && (x.Len() != samples || math.Abs(x.Start-pieces[0].start) > s.step/2) {
		// Something was cut from an end, and so it is not known where the gaps are.
		if err := s.read(ctx, pieces[:len(pieces)/2]); err != nil {
			return err
		}
		return s.read(ctx, pieces[len(pieces)/2:])
	}
	s.keepWarnings(taken.Warnings)
	if len(pieces) == 1 {
		return s.search(ctx, x, pieces[0].follows)
	}
	at := 0
	for _, p := range pieces {
		part := x.Slice(at, at+p.samples)
		part.Start, at = p.start, at+p.samples
		if err := s.search(ctx, part, p.follows); err != nil {
			return err
		}
	}
	return nil
}

// keepWarnings keeps the first of each sort.
func (s *scan) keepWarnings(warnings []string) {
	const opening = 28
	for _, w := range warnings {
		sort := w[:min(len(w), opening)]
		if !slices.ContainsFunc(s.Warnings, func(old string) bool { return strings.HasPrefix(old, sort) }) {
			s.Warnings = append(s.Warnings, w)
		}
	}
}

func (s *scan) search(ctx context.Context, x *neuro.Trajectory, follows bool) error {
	detector, length := s.Detector, float64(x.Len())*s.step
	detector.Shortest = 0 // a burst may go on in the next piece
	found, err := detector.Find(ctx, x)
	if errors.Is(err, events.ErrTooShort) {
		s.short += length
		return nil
	} else if err != nil {
		return err
	}
	unbroken := follows && x.Start < s.until+s.step/2
	if !unbroken && s.seen > 0 {
		s.train.Blind = append(s.train.Blind, events.Span{Start: min(s.until, x.Start), End: x.Start})
	}
	for i, e := range found.Events {
		within := math.Inf(-1)
		if i == 0 && unbroken && len(s.train.Events) > 0 {
			within = cmp.Or(detector.Merge, (e.Duration+s.train.Events[len(s.train.Events)-1].Duration)/8)
		}
		s.add(e, within)
	}
	if len(found.Blind) == 1 && found.Blind[0].End-found.Blind[0].Start > length-s.step {
		s.keepWarnings([]string{"nothing changes in the signal for some or all of the time, so no bursts were sought there"})
	}
	for _, name := range x.Names {
		if !slices.Contains(s.Names, name) {
			s.Names = append(s.Names, name)
		}
	}
	s.train.Blind, s.seen, s.until = append(s.train.Blind, found.Blind...), s.seen+length, x.Start+length
	return nil
}

func (s *scan) warnOfDoubts() {
	busy := 0.0
	for _, e := range s.train.Events {
		busy += e.Duration
	}
	if busy > 0.4*s.seen {
		s.warn("bursts fill %.0f%% of the time, so the background is in doubt, and close bursts may have been joined", 100*busy/s.seen)
	}
}
