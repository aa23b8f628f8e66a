package eventfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// pattern compiles when it is first needed, as every command pays for what is done at the start.
func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("(?i)" + text) })
}

var (
	edgeWord = pattern(`^(.*\pL.*?)[ _:/-]+(?:(starts?|onset|begins?)|(ends?|offset|stops?))((?:[ _#-]*\d+)?)$`)
	serial   = pattern(`^(.*\pL)[ _#-]*\d+$`)
	// These are the events that the comparison is meant for.
	paroxysm = pattern(`seiz|(^|[^a-z])(ictal|sz|swd)([^a-z]|$)|spike|burst|spindle|discharge`)
	// These tell of a state, or of the recording itself.
	noEvent = pattern(`stage|^(w|wake|r|n?rem|n[1-4]|movement time)$|recording|lights|segment|boundary|impedance|calibrat|montage|^eyes|^(start|end)|(^|[^a-z])(no|non|not)[ _-]|[ _-]free`)
)

// A kind is the annotations that have one text, apart from case, serial numbers, and words such as "start" and "end".
type kind struct {
	name  string
	marks []mark
	// count leaves out the marks that end an event.
	count int
	bad   bool
}

type mark struct {
	datasets.Annotation
	ends bool
}

// kinds lists the commonest first.
func (a *analysis) kinds() []*kind {
	stems, ends, uses := make([]string, len(a.rec.Annotations)), make([]bool, len(a.rec.Annotations)), map[string]int{}
	for i, note := range a.rec.Annotations {
		stems[i] = strings.TrimSpace(note.Text)
		if m := edgeWord().FindStringSubmatch(stems[i]); m != nil {
			stems[i], ends[i] = m[1]+m[4], m[3] != ""
		}
		if !ends[i] {
			uses[stems[i]]++
		}
	}
	var kinds []*kind
	named, channels := map[string]*kind{}, a.channelNames()
	for i, note := range a.rec.Annotations {
		name := stems[i]
		// A number that comes again is a code, and one that does not is a count.
		if m := serial().FindStringSubmatch(name); m != nil && uses[name] <= 1 {
			name = m[1]
		}
		k := named[strings.ToLower(name)]
		if k == nil {
			k = &kind{name: name, bad: a.rec.MarksBad(note, channels...)}
			named[strings.ToLower(name)], kinds = k, append(kinds, k)
		}
		if k.marks = append(k.marks, mark{note, ends[i]}); !ends[i] {
			k.count++
		}
	}
	for _, k := range kinds {
		if len(k.marks) == 1 {
			k.name = k.marks[0].Text
		}
	}
	slices.SortStableFunc(kinds, func(a, b *kind) int { return cmp.Compare(b.count, a.count) })
	return kinds
}

func (a *analysis) channelNames() []string {
	return sweep.Column(a.rec.Channels, func(c datasets.Channel) string { return c.Name })
}

func listKinds(kinds []*kind) string {
	return listed(sweep.Column(kinds, func(k *kind) string { return fmt.Sprintf("%q (%d)", k.name, cmp.Or(k.count, len(k.marks))) }))
}

// fewestMarks is how often a text must come to be taken for the events, unasked.
const fewestMarks = 10

// takeLikelyAnnotations reports whether the annotations are likely to be the events that are wanted.
func (a *analysis) takeLikelyAnnotations() bool {
	kinds := a.kinds()
	signals := len(a.rec.Signals()) > 0
	for _, likely := range []func(*kind) bool{
		func(k *kind) bool {
			return k.count > 1 && paroxysm().MatchString(k.name) && !noEvent().MatchString(k.name)
		},
		func(k *kind) bool { return (k.count >= fewestMarks || !signals) && !noEvent().MatchString(k.name) },
		func(*kind) bool { return !signals },
	} {
		i := slices.IndexFunc(kinds, func(k *kind) bool { return !k.bad && k.count > 0 && likely(k) })
		if i < 0 {
			continue
		}
		note := fmt.Sprintf("the events are the annotations %q", kinds[i].name)
		if len(kinds) > 1 {
			note += "; --annotation chooses among " + listKinds(kinds)
		}
		if signals {
			note += "; --bursts finds bursts in the signal instead"
		}
		a.note("%s", note)
		a.takeKinds(kinds[i : i+1])
		return true
	}
	return false
}

// takeNamedAnnotations takes, for each text, the kind of that name, or else the annotations that are that text, or else those that hold it.
func (a *analysis) takeNamedAnnotations() error {
	kinds := a.kinds()
	if len(kinds) == 0 {
		return a.fail("it has no annotations, so leave out --annotation")
	}
	chosen := make([][]bool, len(kinds))
	for i, k := range kinds {
		chosen[i] = make([]bool, len(k.marks))
	}
	for _, text := range a.Annotations {
		text, found := strings.ToLower(strings.TrimSpace(text)), []*kind(nil)
		for _, matches := range []func(k *kind, m mark) bool{
			func(k *kind, _ mark) bool { return strings.ToLower(k.name) == text },
			func(_ *kind, m mark) bool { return strings.ToLower(m.Text) == text },
			func(k *kind, m mark) bool { return !k.bad && strings.Contains(strings.ToLower(m.Text), text) },
		} {
			for i, k := range kinds {
				for j, m := range k.marks {
					if matches(k, m) {
						chosen[i][j], found = true, append(found, k)
					}
				}
			}
			if found != nil {
				break
			}
		}
		if found = slices.Compact(found); found == nil {
			return a.fail("no annotation has the text %q; there are %s", text, listKinds(kinds))
		} else if len(found) > 1 {
			a.warn("%q is part of several texts, which were all taken: %s; give each one that you mean in full", text, listKinds(found))
		}
	}
	var taken []*kind
	for i, k := range kinds {
		part := &kind{name: k.name}
		for j, m := range k.marks {
			if chosen[i][j] {
				part.marks = append(part.marks, m)
			}
		}
		if part.marks != nil {
			taken = append(taken, part)
		}
	}
	a.takeKinds(taken)
	return nil
}

func (a *analysis) takeKinds(kinds []*kind) {
	a.Source, a.Unit = Annotations, a.clockUnit()
	var all []events.Event
	taken := map[datasets.Annotation]bool{}
	for _, k := range kinds {
		a.Names, all = append(a.Names, k.name), append(all, a.eventsOf(k)...)
		for _, m := range k.marks {
			taken[m.Annotation] = true
		}
	}
	slices.SortStableFunc(all, func(a, b events.Event) int { return cmp.Compare(a.Onset, b.Onset) })
	for _, e := range all {
		a.add(e, 1e-6)
	}
	if joined := len(all) - len(a.train.Events); joined > 0 {
		a.note("%d annotations begin before the last has ended, or as it ends, and were joined to it", joined)
	}
	for _, gap := range a.rec.Gaps {
		a.train.Blind = append(a.train.Blind, events.Span(gap))
	}
	a.train.Blind = append(a.train.Blind, a.badTime(a.channelNames(), taken)...)
}

// add appends an event, or extends the last if that reaches to within some time of it.
func (a *analysis) add(e events.Event, within float64) {
	if n := len(a.train.Events); n > 0 && e.Onset <= a.train.Events[n-1].End()+within {
		last := &a.train.Events[n-1]
		last.Duration = max(last.Duration, e.End()-last.Onset)
	} else {
		a.train.Events = append(a.train.Events, e)
	}
}

// eventsOf closes each event at the mark of its end, if there is one.
func (a *analysis) eventsOf(k *kind) (found []events.Event) {
	marks := slices.SortedStableFunc(slices.Values(k.marks), func(a, b mark) int { return cmp.Compare(a.Onset, b.Onset) })
	starts := slices.ContainsFunc(marks, func(m mark) bool { return !m.ends })
	open, stray := false, 0
	for _, m := range marks {
		switch {
		case !m.ends || !starts:
			found, open = append(found, events.Event{Onset: m.Onset, Duration: max(m.Duration, 0)}), true
		case open:
			found[len(found)-1].Duration, open = m.Onset-found[len(found)-1].Onset, false
		default: // an event began unseen
			a.train.Blind, stray = append(a.train.Blind, events.Span{Start: m.Onset, End: m.Onset}), stray+1
		}
	}
	if stray > 0 {
		a.warn("%d marks of the end of %q follow no start, so the intervals around them were left out", stray, k.name)
	}
	return found
}

// badTime returns what is annotated as bad for some channels, in order.
func (a *analysis) badTime(channels []string, except map[datasets.Annotation]bool) (bad []events.Span) {
	for _, note := range a.rec.Annotations {
		if !a.KeepBad && !except[note] && a.rec.MarksBad(note, channels...) {
			bad = append(bad, events.Span{Start: note.Onset, End: note.Onset + max(note.Duration, 0)})
		}
	}
	slices.SortFunc(bad, func(a, b events.Span) int { return cmp.Compare(a.Start, b.Start) })
	return bad
}
