package estimate

import "math"

// Means returns the [Mean] of each column of a table that has a row for each
// observation. The unit follows each number as it is written, so give "%" or " ms".
// A column that some row lacks has no estimate.
func Means(rows [][]float64, unit string) []Estimate {
	var means []Estimate
	for k := 0; ; k++ {
		var column []float64
		for _, row := range rows {
			if k < len(row) {
				column = append(column, row[k])
			}
		}
		if column == nil {
			return means
		}
		e := missing()
		if len(column) == len(rows) {
			e = Mean(column)
		}
		e.Unit = unit
		means = append(means, e)
	}
}

// OutOf is [Percent] for successes that are known as a percentage of the trials.
func OutOf(percent float64, trials int) Estimate {
	if !(percent >= 0 && percent <= 100) {
		return missing()
	}
	return Percent(int(math.Round(percent*float64(trials)/100)), trials)
}
