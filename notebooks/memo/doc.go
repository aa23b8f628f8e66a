// Package memo keeps costly results on disk, so that later cells need not
// compute them again.
//
// A kept value ends with its kernel, and a stock GoNB has none. There the way to share a result is a function:
//
//	func longRun() *neuro.Trajectory {
//		return Must(memo.Do(func() (*neuro.Trajectory, error) { return net().Run(steps, seed) }))
//	}
//
// A result is found again only if all of these are the same: the code that the
// function reaches, in the notebook and in its packages; the values, at the time
// of the call, of the variables that this code uses, and of any inputs that are
// listed after the function; and the files and environment variables that it looked at.
//
// Where the call changes one of those values, or depends on something that cannot
// be seen, such as the clock, [Do] says so and computes it every time.
//
// A stock GoNB cannot show a program its own variables. To keep results there too,
// list each local variable that the function captures, and each package-level one
// that is not a constant in all but name.
package memo

// A File is an input to [Do] that stands for the content of the file at this path.
type File string
