//go:build !js

package memo

import (
	"crypto/sha256"
	"fmt"
	"os"
	"reflect"
	"sync"
	"time"
	"unsafe"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/value"
)

type digest = [sha256.Size]byte

// A key sums up a call: its code, and the values that it can reach.
type key struct {
	compute any
	inputs  []any
	sum     digest

	program *source.Program
	call    source.Call
	// values has a pointer to each, and graph all that they refer to.
	values []source.Named
	graph  value.Graph
	files  []string
	// numbers has each function's place in the call, by the address of its closure.
	numbers map[unsafe.Pointer]int
}

var program = sync.OnceValues(func() (*source.Program, error) { return source.Load(os.Getenv(source.EnvDir)) })

func keyOf(compute any, inputs []any) (*key, error) {
	p, err := program()
	if err != nil {
		return nil, fmt.Errorf("the cell's source cannot be read (%w)", err)
	}
	k := &key{compute: compute, inputs: inputs, program: p, numbers: map[unsafe.Pointer]int{}}
	k.graph.NameFunc, k.call.Watched = k.name, watching()
	k.graph.Struct = func(v reflect.Value) { k.call.Unseeded = k.call.Unseeded || source.Unseeded(v) }
	if _, err := k.name(reflect.ValueOf(compute)); err != nil {
		return nil, fmt.Errorf("it is given %w", err)
	}
	h := sha256.New()
	for i, input := range inputs {
		if path, ok := input.(File); ok {
			state, err := stateOf(readContent, string(path))
			if err != nil {
				return nil, err
			}
			k.files = append(k.files, string(path))
			h.Write(state[:])
		}
		k.call.Inputs = append(k.call.Inputs, reflect.ValueOf(input).Kind())
		k.values = append(k.values, source.Named{Name: fmt.Sprint("input ", i+1), Value: &input})
	}
	code, err := k.gather()
	if err != nil {
		return nil, err
	}
	values, err := k.graph.Sum()
	if err != nil {
		return nil, fmt.Errorf("its values hold %w", err)
	}
	for _, v := range k.values {
		fmt.Fprintln(h, v.Name)
	}
	zone, offset := time.Unix(1e9, 0).Zone() // package time reads the local zone unheard
	fmt.Fprintf(h, "%q %x %x %s %d", p.Name(k.call.Functions[0]), code, values, zone, offset)
	k.sum = digest(h.Sum(nil))
	return k, nil
}

// gather takes in values and code by turns, since a value's type brings methods,
// and those bring variables. It returns the digest of the code.
func (k *key) gather() ([]byte, error) {
	taken := map[string]bool{}
	for added := 0; ; {
		// No value is read while a type that has not been looked at might hold a lock.
		for _, v := range k.values[added:] {
			if err := k.graph.Note(reflect.TypeOf(v.Value)); err != nil {
				return nil, fmt.Errorf("%s holds %w", v.Name, err)
			}
		}
		k.call.Types = k.graph.Types()
		a, known := analyse(k.program, k.call), len(k.values)
		if a.err != nil {
			return nil, fmt.Errorf("it depends on %w", a.err)
		}
		for _, name := range a.variables {
			if !taken[name] {
				taken[name], k.values = true, append(k.values, source.Named{Name: name, Value: source.Inside().Variable(name)})
			}
		}
		switch {
		case added == len(k.values):
			return a.digest()
		case known < len(k.values):
			continue
		}
		for ; added < known; added++ {
			if err := k.graph.Add(k.values[added].Value); err != nil {
				return nil, fmt.Errorf("%s holds %w", k.values[added].Name, err)
			}
		}
	}
}

// name takes in a function that the values hold, with the values that it captures.
func (k *key) name(f reflect.Value) (string, error) {
	boxed := f.Interface()
	closure := (*[2]unsafe.Pointer)(unsafe.Pointer(&boxed))[1]
	n, known := k.numbers[closure]
	if !known {
		traced, err := k.program.Trace(f)
		if err != nil {
			return "", err
		}
		n = len(k.call.Functions)
		k.numbers[closure], k.call.Functions = n, append(k.call.Functions, traced)
		k.values = append(k.values, traced.Captured...)
	}
	return fmt.Sprint(n, " ", k.program.Name(k.call.Functions[n])), nil
}

// sums returns one for each value, so that one that changes can be named.
func (k *key) sums() []digest {
	sums := make([]digest, len(k.values))
	for i := range sums {
		// Each has been summed with the rest.
		if g := (value.Graph{NameFunc: k.name}); g.Add(k.values[i].Value) == nil {
			sums[i], _ = g.Sum()
		}
	}
	return sums
}

// An analysis is what the source says of a call.
type analysis struct {
	variables []string
	digest    func() ([]byte, error)
	err       error
}

// analyses saves reading the source again for each call in a loop.
var analyses sync.Map

func analyse(p *source.Program, c source.Call) analysis {
	once, _ := analyses.LoadOrStore(c.Key(), sync.OnceValue(func() analysis {
		needs, err := p.Needs(c)
		return analysis{needs.Variables, sync.OnceValues(func() ([]byte, error) { return p.Digest(needs.Reach) }), err}
	}))
	return once.(func() analysis)()
}
