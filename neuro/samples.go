package neuro

import (
	"errors"
	"fmt"
	"slices"
)

// Every returns a copy of samples 0, k, 2k and so on, each at its own time. Nothing is
// filtered first, so it suits a state that changes little in k samples. A k under 1 counts as 1.
//
// A trajectory that counts steps becomes a unitless one, with a sample in every k units.
func (x *Trajectory) Every(k int) *Trajectory {
	if k <= 1 {
		return x.Clone()
	}
	thin := x.Slice(0, 0).Clone()
	thin.Rate, thin.Unitless = 1/(x.Interval()*float64(k)), x.Unitless || x.Rate == 0
	for t := 0; t < x.Len(); t += min(k, x.Len()) {
		thin.Data = append(thin.Data, x.Row(t)...)
	}
	return thin
}

// PickRows returns a copy of the samples with these numbers, in the order given.
// They are a set of points, so their time is counted in steps from 0.
func (x *Trajectory) PickRows(samples ...int) (*Trajectory, error) {
	picked := &Trajectory{Names: slices.Clone(x.Names), Units: slices.Clone(x.Units)}
	for _, t := range samples {
		if t < 0 || t >= x.Len() {
			return nil, fmt.Errorf("there is no sample %d among the %d, which are numbered from 0", t, x.Len())
		}
		picked.Data = append(picked.Data, x.Row(t)...)
	}
	return picked, nil
}

// Concat returns a copy of the samples of several trajectories, one after
// another, with the names, units and clock of the first. All must have one width.
func Concat(parts ...*Trajectory) (*Trajectory, error) {
	if len(parts) == 0 || parts[0].Width() == 0 {
		return nil, errors.New("there is no first trajectory with channels for others to follow")
	}
	all := parts[0].Clone()
	for i, p := range parts[1:] {
		if p.Width() != all.Width() {
			return nil, fmt.Errorf("trajectory %d has %d channels, and trajectory 0 has %d; they must be the same", i+1, p.Width(), all.Width())
		}
		all.Data = append(all.Data, p.Data...)
	}
	return all, nil
}
