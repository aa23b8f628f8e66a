package access

// A Read is one call of the library that takes data from a file.
type Read struct {
	Path string
	// Call is the function's name, and Arguments all else that decides its result, as plain values.
	Call      string
	Arguments []any
}

// A Haul is what a read gave.
type Haul struct {
	// Value points to the result, as far as it may leave this machine.
	Value any
	// What describes it to a reader, as "500 samples of Cz".
	What string
}

// A Courier takes the results of reads from a live experiment's native run to
// its run in the browser, where there is no disk.
type Courier interface {
	// Replay sets the result that a pointer points to, if this is the browser.
	Replay(r Read, result any) (replayed bool, err error)
	// Record is told what a native read gave, or how it failed.
	Record(r Read, haul Haul, err error)
	// Needs reports whether the program could look at a struct's field of this name.
	Needs(field string) bool
	// Owe is given a call whose reads the browser will make, and that was not run here.
	Owe(run func())
}

// Live is set by package live as it is initialised, and is nil in a program without it.
var Live Courier

// Carry returns what read does, or in a browser what it did in the native run.
// pack returns the part of a result that is to travel, and words for it.
func Carry[T any](r Read, read func() (T, error), pack func(T) (T, string)) (T, error) {
	if Live == nil {
		return read()
	}
	var result T
	if replayed, err := Live.Replay(r, &result); replayed {
		return result, err
	}
	result, err := read()
	var haul Haul
	if err == nil {
		part, what := pack(result)
		haul = Haul{&part, what}
	}
	Live.Record(r, haul, err)
	return result, err
}
