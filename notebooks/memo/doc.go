// Package memo keeps costly results on disk, so that later cells need not
// compute them again.
//
// Each cell is a new process, so the way to share a result is a function:
//
//	func longRun() *neuro.Trajectory {
//		return Must(memo.Do(func() (*neuro.Trajectory, error) { return net().Run(steps, seed) }))
//	}
//
// A result is found again only if all of these are the same: the notebook code
// that the function reaches, with the parameters that it reads; the source of
// the packages that it uses; and the inputs that are listed after it.
//
// List every local variable that the function captures, and any global that a
// cell changes. Where one is missing, or the result cannot be stored whole, [Do]
// says so and computes it every time: it never risks a stale result.
package memo

// A File is an input to [Do] that stands for the content of the file at this path.
type File string
