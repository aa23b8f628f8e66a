package kset

// A ring holds every node's Q for the last steps, a row for each.
type ring struct {
	q     []float64
	nodes int
	now   int // where the newest row starts
}

// start returns where the row of so many steps ago starts.
func (r ring) start(lag int) int {
	at := r.now - lag*r.nodes
	if at < 0 {
		at += len(r.q)
	}
	return at
}

func (r ring) row(lag int) []float64 { return r.q[r.start(lag):][:r.nodes] }

// disperse sets a wire's source, in early and late, to the mean of its Q over
// the wire's delays: at the start of the step, and at its end.
func (r ring) disperse(early, late []float64, w *wire) {
	sums := w.from.of(early)
	// The delays that the two have in common are one run of rows, or two where the ring closes.
	first := r.start(w.lag + w.reach - 1)
	rows := min(w.reach, (len(r.q)-first)/r.nodes)
	clear(sums)
	addRows(sums, r.q[first+w.from.first:], rows, r.nodes)
	addRows(sums, r.q[w.from.first:], w.reach-rows, r.nodes)
	oldest, newest, share := w.from.of(r.row(w.lag+w.reach)), w.from.of(r.row(w.lag-1)), 1/float64(w.reach+1)
	late = w.from.of(late)
	for i, common := range sums {
		sums[i], late[i] = share*(common+oldest[i]), share*(common+newest[i])
	}
}

// addRows adds to sums the first values of so many rows. Four sums at a time stay in registers.
func addRows(sums, values []float64, rows, stride int) {
	i := 0
	for ; i+4 <= len(sums); i += 4 {
		a, b, c, d := sums[i], sums[i+1], sums[i+2], sums[i+3]
		for at := i; at < rows*stride; at += stride {
			v := values[at : at+4 : at+4]
			a, b, c, d = a+v[0], b+v[1], c+v[2], d+v[3]
		}
		sums[i], sums[i+1], sums[i+2], sums[i+3] = a, b, c, d
	}
	for ; i < len(sums); i++ {
		sum := sums[i]
		for at := i; at < rows*stride; at += stride {
			sum += values[at]
		}
		sums[i] = sum
	}
}
