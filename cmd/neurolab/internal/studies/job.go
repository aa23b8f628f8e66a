package studies

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
)

// A job is one recording, opened. It holds no samples, and its windows are cut again when their turn comes.
type job struct {
	Input
	// place is its own among the study's files.
	place    int
	rec      *datasets.Recording
	time     timeline
	channels []datasets.Channel
	// absent has the names that were asked for, and that it lacks.
	absent []string
	stamps []stamp
	notes  []string
}

// open never fails: a file that cannot be measured has its reason.
func (r Request) open(in Input, place int) *job {
	j := &job{Input: in, place: place, stamps: []stamp{stampOf(in.Path)}}
	for _, path := range []string{in.Stages, sidecar(in.Path, "channels.tsv")} {
		if path != "" {
			j.stamps = append(j.stamps, stampOf(path))
		}
	}
	if j.Failure == "" {
		if err := r.describe(j); err != nil {
			j.Failure = j.reason(err)
		}
	}
	return j
}

// reason leaves out the file's name, which the row has.
func (j *job) reason(err error) string { return strings.TrimPrefix(err.Error(), j.Path+": ") }

func (r Request) describe(j *job) (err error) {
	if j.rec, err = datasets.OpenWith(j.Path, r.Options); err != nil {
		return err
	}
	for _, path := range j.rec.Files()[1:] {
		j.stamps = append(j.stamps, stampOf(path))
	}
	j.notes = slices.Clone(j.rec.Notes)
	if err := cmp.Or(markBadChannels(j.rec), r.choose(j)); err != nil {
		return err
	}
	if j.rec.Kind == datasets.EventTimes {
		j.notes = append(j.notes, "it lists the times of events, so each train's intervals are measured")
		if r.Window > 0 || r.By != "" || r.Band.High > 0 {
			return errors.New("it lists the times of events, whose intervals are measured whole, with no --window, --by or --band")
		}
		return nil
	}
	slowest := slices.MinFunc(j.channels, func(a, b datasets.Channel) int { return cmp.Compare(a.Rate, b.Rate) })
	j.time = timeline{stretches: j.rec.Stretches(), own: j.rec.Annotations, tick: 1 / cmp.Or(slowest.Rate, 1), unit: "s"}
	if slowest.Rate == 0 {
		j.time.unit = "samples"
		if j.Stages != "" || r.Band.High >= 0.5 {
			return errors.New("it gives no rate, which stages and a band in Hz need; set --rate")
		}
		if r.Window > 0 {
			j.notes = append(j.notes, "it gives no rate, so the window is in samples; --rate gives seconds")
		}
	}
	if r.Band.High >= 0.5/j.time.tick {
		return fmt.Errorf("the band reaches %g Hz, and must stay below half of the rate of %s, %g", r.Band.High, slowest.Name, slowest.Rate/2)
	}
	if j.Stages != "" {
		if err := r.addStages(j); err != nil {
			return fmt.Errorf("its stages, %s: %w", j.Stages, err)
		}
	}
	_, notes, err := r.cut(j.time)
	j.notes = append(j.notes, notes...)
	return err
}

func (r Request) choose(j *job) (err error) {
	if r.Channels == nil {
		if j.channels, err = j.rec.Find(); err == nil && len(j.channels) < len(j.rec.Channels) {
			var left []string
			for _, c := range j.rec.Channels {
				if !slices.Contains(j.channels, c) {
					left = append(left, c.Name)
				}
			}
			j.notes = append(j.notes, "left out, as markers, dead, bad, or of another rate: "+listed(left)+"; --channels chooses")
		}
		return err
	}
	for _, name := range r.Channels {
		found, failure := j.rec.Find(name)
		if err = cmp.Or(err, failure); failure != nil {
			j.absent = append(j.absent, name)
		} else if !slices.Contains(j.channels, found[0]) {
			j.channels = append(j.channels, found[0])
		}
	}
	if j.channels != nil {
		return nil
	}
	return err
}

func (r Request) addStages(j *job) error {
	stages, notes, err := readStages(j.Stages, r.Epoch)
	if err != nil {
		return err
	}
	end, last := j.time.stretches[len(j.time.stretches)-1].End, 0.0
	for i, a := range stages {
		if a.Duration < endless {
			last = max(last, a.Onset+a.Duration)
		} else {
			stages[i].Duration, last = max(end-a.Onset, 0), max(a.Onset, end)
		}
	}
	if !strings.HasSuffix(j.Stages, "events.tsv") {
		if len(stages) == 0 || stages[0].Onset >= end {
			return fmt.Errorf("none lies within the recording's %.6g s", end)
		}
		if math.Abs(last-end) > r.Epoch-j.time.tick {
			notes = append(notes, fmt.Sprintf("they end at %.6g s and the recording at %.6g s; check that both start together", last, end))
		}
	}
	for _, note := range notes {
		j.notes = append(j.notes, "its stages: "+note)
	}
	// Bad time is masked like the recording's own, and is no stage.
	all := namesOf(j.rec.Channels)
	for _, a := range stages {
		if j.rec.MarksBad(a, all...) {
			j.rec.Annotations = append(j.rec.Annotations, a)
		} else {
			j.time.stages = append(j.time.stages, a)
		}
	}
	j.time.own = j.rec.Annotations
	return nil
}
