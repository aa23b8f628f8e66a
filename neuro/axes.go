package neuro

// Axes says what the columns and rows of the matrix are: the channels' names
// and units, the time of the first sample, and the rate, as in the fields. With
// it, code that does not import this package can tell a trajectory from any other matrix.
func (x *Trajectory) Axes() (names, units []string, start, rate float64) {
	if x == nil {
		return nil, nil, 0, 0
	}
	return x.Names, x.Units, x.Start, x.Rate
}
