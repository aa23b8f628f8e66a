package episodes

// A Tally pools the turbulent episodes of several records, those that are cut short too.
type Tally struct {
	// Time is all that was spent in them, and Ends the number that were seen to end.
	Time float64
	Ends int
}

// Add takes in one record's turbulent episodes.
func (t *Tally) Add(es Episodes) {
	for k, e := range es {
		if !e.Turbulent {
			continue
		}
		t.Time += e.Duration
		if k+1 < len(es) && es[k+1].First == e.First+e.Samples {
			t.Ends++
		}
	}
}

// AddOpening takes in only a turbulent episode with which the record begins.
func (t *Tally) AddOpening(es Episodes) {
	if len(es) > 0 && es[0].Turbulent {
		first := es[:1]
		if len(es) > 1 && !es[1].Turbulent {
			first = es[:2]
		}
		t.Add(first)
	}
}

// Mean returns the time for each end, which is the likeliest mean duration if an
// episode's chance of ending is constant. With no end it is the time, a lower bound.
func (t Tally) Mean() float64 { return t.Time / float64(max(t.Ends, 1)) }
