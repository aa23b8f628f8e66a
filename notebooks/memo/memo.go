//go:build !js

package memo

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/source"
)

// Do returns compute's result, from disk if it has been computed before.
// Inputs may be any values but channels and open files. Errors are not kept.
// Outside a notebook, it just calls compute.
func Do[T any](compute func() (T, error), inputs ...any) (T, error) {
	var result T
	err := do(compute, inputs, &result, func() (err error) {
		result, err = compute()
		return err
	}, func() { _, _ = compute() })
	return result, err
}

// do is kept apart from the generic function, which each cell must compile anew. Calling run sets the result, and calling again does not.
func do(compute any, inputs []any, result any, run func() error, again func()) error {
	if os.Getenv(source.EnvDir) == "" {
		return call(run)
	}
	before, err := keyOf(compute, inputs)
	if err != nil {
		warn(err)
		return call(run)
	}
	if ok, fromFiles := before.load(result); ok {
		// A browser remembers nothing, so a live experiment will need what the call reads.
		if fromFiles && access.Live != nil {
			access.Live.Owe(again)
		}
		return nil
	}
	sums := before.sums()
	w := watch(before.files)
	defer w.stop()
	if err = call(run); err == nil {
		warn(keep(result, before, sums, w.stop()))
	}
	return err
}

// call marks, on the stack, where the user's code begins.
func call(run func() error) error { return run() }

// keep stores a result, unless the call has changed what it rests on.
func keep(result any, before *key, sums []digest, used []use) error {
	if access.Interrupted.Load() {
		return errors.New("the cell was interrupted, so it may be unfinished")
	}
	for _, u := range used {
		if err := u.check(); err != nil {
			return err
		}
	}
	after, err := keyOf(before.compute, before.inputs)
	if err != nil {
		return err
	}
	if after.sum == before.sum {
		return after.store(result, used)
	}
	changed := "a file that is listed"
	for i, now := range after.sums() {
		if i < len(sums) && now != sums[i] {
			changed = before.values[i].Name
			break
		}
	}
	return fmt.Errorf("the call changed %s, which a remembered result would leave as it was", changed)
}

var warned sync.Map

func warn(err error) {
	if err == nil {
		return
	}
	if _, repeated := warned.LoadOrStore(err.Error(), true); !repeated {
		fmt.Fprintf(os.Stderr, "memo: a result is not kept, because %v.\n", err)
	}
}
