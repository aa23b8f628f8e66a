//go:build !js

package memo

import (
	"errors"
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/source"
)

// Do returns compute's result, from disk if it has been computed before.
// Inputs may be any values but functions and channels. Errors are not kept.
// Outside a notebook, it just calls compute.
func Do[T any](compute func() (T, error), inputs ...any) (T, error) {
	if os.Getenv(source.EnvDir) == "" {
		return compute()
	}
	path, err := entry(reflect.ValueOf(compute), inputs)
	if err != nil {
		warn(err)
		return compute()
	}
	if result, ok := load[T](path); ok {
		return result, nil
	}
	result, err := compute()
	if err == nil {
		warn(store(path, result))
	}
	return result, err
}

var (
	program = sync.OnceValues(func() (*source.Program, error) { return source.Load(os.Getenv(source.EnvDir)) })
	// digests saves reading the library again for each call in a loop.
	digests sync.Map
	warned  sync.Map
)

func warn(err error) {
	if err == nil {
		return
	}
	if _, repeated := warned.LoadOrStore(err.Error(), true); !repeated {
		fmt.Fprintf(os.Stderr, "memo: a result is not kept, because %v.\n", err)
	}
}

// entry returns the file that holds, or will hold, a function's result.
func entry(compute reflect.Value, inputs []any) (string, error) {
	h := newHasher()
	for i, input := range inputs {
		if err := h.input(input); err != nil {
			return "", fmt.Errorf("input %d %w", i+1, err)
		}
	}
	h.note(compute.Type().Out(0))
	slices.Sort(h.names)
	slices.Sort(h.packages)
	site := fmt.Sprint(compute.Pointer(), len(inputs), h.hasFile, h.names, h.packages)
	digest, _ := digests.LoadOrStore(site, sync.OnceValues(func() ([]byte, error) { return codeDigest(compute, len(inputs), h) }))
	code, err := digest.(func() ([]byte, error))()
	if err != nil {
		return "", err
	}
	dir, err := cache.Dir("memo")
	h.Write(code)
	return filepath.Join(dir, fmt.Sprintf("%.20x", h.Sum(nil))), err
}

func codeDigest(compute reflect.Value, inputs int, h *hasher) ([]byte, error) {
	p, err := program()
	if err != nil {
		return nil, fmt.Errorf("the cell's source cannot be read (%w)", err)
	}
	f := p.Function(runtime.FuncForPC(compute.Pointer()).FileLine(compute.Pointer()))
	if f == nil {
		return nil, errors.New("its function cannot be found; write it in a cell, starting on a line of its own")
	}
	reach := p.Reach([]ast.Node{f}, h.names...)
	if hidden := p.Hidden(f, reach, inputs, h.hasFile); hidden != "" {
		return nil, errors.New("it depends on " + hidden)
	}
	digest, err := p.Digest(reach, h.packages...)
	return append(digest, p.Code(f)...), err
}
