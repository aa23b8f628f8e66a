package studies

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

const scratchName = "unpacked"

// A Run is one shard's work.
type Run struct {
	Request
	// Inputs are what Sources has found.
	Sources Sources
	Inputs  []Input
	Shard   Shard
	// Parts is the folder in which the rows are kept. Whatever it has for the same file and request is not computed again.
	Parts string
	Log   Log
}

// A share is a job, and how much of it this shard has done.
type share struct {
	*job
	journal string
	owns    func(chunk int) bool
	// cells counts them all, and kept those that the journal has.
	cells, kept int
}

// Measure computes the shard's rows, and reports to ctx in samples. It returns the number of its files that have a failure.
func (r Run) Measure(ctx context.Context) (failed int, err error) {
	m := &manifest{Version: partsVersion, Request: digest(r.Request), Listing: digest(r.Inputs), Sources: r.Sources, Shard: r.Shard, Inputs: len(r.Inputs), dir: filepath.Join(r.Parts, r.Shard.String())}
	m.Home = resolved(".")
	held, err := lock(m.dir)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, held.Close()) }()
	if err := m.save(); err != nil {
		return 0, err
	}
	shares, done, total, err := r.plan(ctx, m.dir)
	if err != nil {
		return 0, err
	}
	if done > 0 {
		r.Log.note("going on from %.0f%%, which an earlier run had kept in %s", 100*float64(done)/float64(total), r.Parts)
	}
	unread := map[*share]bool{}
	_ = sweep.Report(ctx, done, total) // an end is seen below
	if err := r.compute(ctx, shares, func(s *share, samples int, failure string) {
		if failure != "" && !unread[s] {
			unread[s] = true
			r.Log.warn("%s: %s", s.Path, failure)
		}
		done += samples
		_ = sweep.Report(ctx, done, total)
	}); err != nil {
		return 0, err
	}
	for _, s := range shares {
		m.Parts = append(m.Parts, part{s.Input, s.place, s.absent, s.stamps, filepath.Base(s.journal), s.cells})
		if s.Failure != "" || s.absent != nil || unread[s] {
			failed++
		}
	}
	m.Done = true
	m.prune()
	return failed, m.save()
}

// plan opens the shard's files, says what is amiss in them, and finds how many samples are measured and to be measured.
func (r Run) plan(ctx context.Context, dir string) (shares []*share, done, total int, err error) {
	var places []int
	for place := range r.Inputs {
		if r.Shard.opens(place, len(r.Inputs)) {
			places = append(places, place)
		}
	}
	jobs, err := sweep.Over(sweep.WithProgress(ctx, nil), places, func(place int) (*job, error) { return r.open(r.Inputs[place], place), nil })
	if err != nil {
		return nil, 0, 0, err
	}
	r.tell(jobs)
	for _, j := range jobs {
		s := &share{job: j, owns: func(chunk int) bool { return r.Shard.owns(chunk, j.place, len(r.Inputs)) }}
		if shares = append(shares, s); j.Failure != "" {
			continue
		}
		division := "whole"
		if len(r.Inputs) < r.Shard.Count {
			division = fmt.Sprint(j.place, " of ", len(r.Inputs))
		}
		s.journal = filepath.Join(dir, digest([]string{digest(r.Request), digest(j.stamps), division})+".jsonl")
		if s.kept, err = mend(s.journal); err != nil {
			return nil, 0, 0, err
		}
		for c := range r.cells(j, j.rec, s.owns) {
			if s.cells, total = s.cells+1, total+c.samples(); s.cells <= s.kept {
				done += c.samples()
			}
		}
	}
	return shares, done, total, nil
}

// tell gives each note once, however many files have it.
func (r Run) tell(jobs []*job) {
	var notes []string
	files := map[string][]string{}
	for _, j := range jobs {
		for _, note := range j.notes {
			if files[note] = append(files[note], j.Path); len(files[note]) == 1 {
				notes = append(notes, note)
			}
		}
	}
	for _, note := range notes {
		r.Log.note("%s: %s", listed(files[note]), note)
	}
	for _, j := range jobs {
		if j.Failure != "" {
			r.Log.warn("%s: %s", j.Path, j.Failure)
		} else if j.absent != nil {
			r.Log.warn("%s has no channel %s", j.Path, listed(j.absent))
		}
	}
}

// A pending cell is being computed. They are written in the order in which they were begun.
type pending struct {
	share   *share
	samples int
	result  chan record
}

// compute runs the cells that are not kept yet on every core. Only as many as there are cores hold samples at once.
func (r Run) compute(ctx context.Context, shares []*share, written func(s *share, samples int, failure string)) error {
	cores := runtime.GOMAXPROCS(0)
	g, ctx := errgroup.WithContext(sweep.WithProgress(ctx, nil))
	queue := make(chan pending, 16*cores)
	g.Go(func() error { return write(ctx, queue, written) })
	g.Go(func() (err error) {
		var workers errgroup.Group
		workers.SetLimit(cores)
		defer func() {
			close(queue)
			err = errors.Join(err, workers.Wait())
		}()
		for _, s := range shares {
			if s.kept >= s.cells {
				continue
			}
			if err := r.begin(ctx, s, queue, &workers); err != nil {
				return err
			}
		}
		return nil
	})
	return g.Wait()
}

func (r Run) begin(ctx context.Context, s *share, queue chan<- pending, workers *errgroup.Group) (err error) {
	rec, scratch := unpack(ctx, s)
	skip := s.kept
	for c := range r.cells(s.job, rec, s.owns) {
		if skip--; skip >= 0 {
			continue
		}
		p := pending{s, c.samples(), make(chan record, 1)}
		select {
		case queue <- p:
		case <-ctx.Done():
			return errors.Join(context.Cause(ctx), release(workers, scratch))
		}
		workers.Go(func() error {
			kept, err := r.take(ctx, s.job, c)
			if err == nil {
				p.result <- kept
			}
			close(p.result)
			return err
		})
	}
	return release(workers, scratch)
}

// unpack copies a long text or compressed file once, as each chunk would otherwise read it from its start.
func unpack(ctx context.Context, s *share) (rec *datasets.Recording, scratch string) {
	samples, rates := 0, map[float64]bool{}
	for _, c := range s.channels {
		samples, rates[c.Rate] = samples+c.Samples, true
	}
	if s.rec.Kind == datasets.EventTimes || !s.rec.Sequential() || len(rates) > 1 || s.cells-s.kept < 2 || samples < chunkSamples {
		return s.rec, ""
	}
	scratch = filepath.Join(filepath.Dir(s.journal), scratchName)
	rec, err := s.rec.Unpack(ctx, scratch, namesOf(s.channels)...)
	if err != nil { // the slow way gives the same rows, or the same failure
		return s.rec, scratch
	}
	return rec, scratch
}

// release removes a scratch file, once nothing reads it.
func release(workers *errgroup.Group, scratch string) error {
	if scratch == "" {
		return nil
	}
	return errors.Join(workers.Wait(), os.RemoveAll(scratch))
}

func write(ctx context.Context, queue <-chan pending, written func(s *share, samples int, failure string)) (err error) {
	var f *os.File
	finish := func() error {
		if f == nil {
			return nil
		}
		return f.Close()
	}
	defer func() { err = errors.Join(err, finish()) }()
	for p := range queue {
		kept, whole := <-p.result
		if !whole {
			return context.Cause(ctx)
		}
		if f == nil || f.Name() != p.share.journal {
			if err := finish(); err != nil {
				return err
			}
			if f, err = os.OpenFile(p.share.journal, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err != nil {
				return err
			}
		}
		if err := json.NewEncoder(f).Encode(kept); err != nil {
			return fmt.Errorf("keeping the rows: %w", err)
		}
		failure := ""
		if kept.Failed {
			failure = kept.Rows[0].Reason
		}
		written(p.share, p.samples, failure)
	}
	return nil
}
