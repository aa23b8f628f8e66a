package recurrence

import "gonum.org/v1/gonum/floats"

// FirstPeak returns the time of return in a result of [Plot.ByLag]: the first lag that is
// the highest from reach lags before it to just under reach after it. It looks only in
// the first half, where a diagonal is still longer than its lag, and returns 0 if there is none.
func FirstPeak(byLag []float64, reach int) int {
	for lag := reach; reach > 0 && lag < (len(byLag)+1)/2 && lag+reach < len(byLag); lag++ {
		if floats.MaxIdx(byLag[lag-reach:lag+reach]) == reach {
			return lag
		}
	}
	return 0
}
