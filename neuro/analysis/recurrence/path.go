package recurrence

// A path is one implementation of the inner loops. All give the same results.
type path struct {
	name    string
	compare [3]comparer // for each metric
	// screen is empty without vectors, where rough keys cost as much as exact ones.
	screen [3]screener
	edges  edgeLister
}

// A doubt marks the pairs of one word that rough keys cannot settle.
type doubt struct {
	word int
	bits uint64
}

// A screener finds the rough keys from state to the states of blocks. It sets
// bit b of near[w] where that of state 64w+b is below sure, lists in doubts the
// others that are at most possible, and returns the length of that list.
// doubts is as long as near. Each element of state holds its coordinate twice.
//
// A difference stops at the limits of an int16, and a key at those of a uint16.
// A Euclidean term is the square ÷ 2¹⁵, rounded.
type screener func(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

// portable is the path for every processor.
var portable = path{name: "portable", compare: [3]comparer{compareEuclidean, compareManhattan, compareSupremum}, edges: listEdges}

// fastest returns the best path that this processor can run.
func fastest() path { return append(vectorPaths(), portable)[0] }
