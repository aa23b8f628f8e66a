//go:build !js

package memo

import (
	"bytes"
	"crypto/sha256"
	"encoding"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
)

// A hasher sums up values by what they hold, and notes the code that their types bring.
type hasher struct {
	hash.Hash
	// names are the notebook's types, and packages those of all others.
	names, packages []string
	hasFile         bool
	noted           map[reflect.Type]bool
	depth           int
}

func newHasher() *hasher { return &hasher{Hash: sha256.New(), noted: map[reflect.Type]bool{}} }

func (h *hasher) input(input any) error {
	if path, ok := input.(File); ok {
		h.hasFile = true
		return h.file(string(path))
	}
	return h.value(reflect.ValueOf(&input))
}

// file reads a small file whole. A large one is known by its size, time and
// beginning, so that a window of a long recording does not cost reading it all.
func (h *hasher) file(path string) error {
	const whole = 32 << 20
	fmt.Fprintf(h, "file %q\n", path)
	f, err := os.Open(path)
	if err != nil {
		return nil //nolint:nilerr // its absence is a state too, and the function's to report
	}
	defer f.Close() //nolint:errcheck // it was only read
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("is %s, which is not a plain file", path)
	}
	limit := int64(whole)
	if fmt.Fprintln(h, info.Size()); info.Size() > whole {
		fmt.Fprintln(h, info.ModTime().UnixNano())
		limit = 1 << 20
	}
	if _, err := io.Copy(h, io.LimitReader(f, limit)); err != nil {
		return fmt.Errorf("cannot be read (%w)", err)
	}
	return nil
}

// note takes in a type's name and shape, the first time that it is met.
func (h *hasher) note(t reflect.Type) {
	if h.noted[t] {
		return
	}
	h.noted[t] = true
	fmt.Fprintln(h, t, t.Kind())
	if name, _, _ := strings.Cut(t.Name(), "["); t.PkgPath() == "main" {
		h.names = append(h.names, name)
	} else if t.PkgPath() != "" {
		h.packages = append(h.packages, t.PkgPath())
	}
	switch t.Kind() {
	case reflect.Map:
		h.note(t.Key())
		h.note(t.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Array:
		h.note(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			fmt.Fprintln(h, f.Name)
			h.note(f.Type)
		}
	}
}

func (h *hasher) number(n uint64) { h.Write(binary.LittleEndian.AppendUint64(nil, n)) }

// bits makes the two zeros one, since gob does.
func bits(f float64) uint64 { return math.Float64bits(f + 0) }

func (h *hasher) value(v reflect.Value) error {
	if h.depth++; h.depth > 1000 {
		return errors.New("refers to itself")
	}
	defer func() { h.depth-- }()
	if own, ok := ownEncoding(v); ok {
		h.number(uint64(len(own)))
		h.Write(own)
		return nil
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		h.number(uint64(v.Int()))
	case v.CanUint():
		h.number(v.Uint())
	case v.CanFloat():
		h.number(bits(v.Float()))
	case v.CanComplex():
		h.number(bits(real(v.Complex())))
		h.number(bits(imag(v.Complex())))
	case kind == reflect.Bool:
		fmt.Fprintln(h, v.Bool())
	case kind == reflect.String:
		fmt.Fprintf(h, "%q", v.String())
	case kind == reflect.Slice || kind == reflect.Array:
		return h.list(v)
	case kind == reflect.Map:
		return h.table(v)
	case kind == reflect.Struct:
		for _, field := range v.Fields() {
			if err := h.value(field); err != nil {
				return err
			}
		}
	case v.IsZero():
		h.number(0)
	case kind == reflect.Pointer || kind == reflect.Interface:
		if h.number(1); kind == reflect.Interface {
			fmt.Fprintln(h, v.Elem().Type())
			h.note(v.Elem().Type())
		}
		return h.value(v.Elem())
	default:
		return fmt.Errorf("holds a %v, which cannot be compared; call it by its name inside the function instead", v.Type())
	}
	return nil
}

// ownEncoding returns what a value such as a matrix says of itself, without its spare capacity.
func ownEncoding(v reflect.Value) ([]byte, bool) {
	if v.Kind() != reflect.Struct || !v.CanInterface() {
		return nil, false
	}
	if v.CanAddr() {
		v = v.Addr()
	}
	var encode func() ([]byte, error)
	switch own := v.Interface().(type) {
	case gob.GobEncoder:
		encode = own.GobEncode
	case encoding.BinaryMarshaler:
		encode = own.MarshalBinary
	default:
		return nil, false
	}
	data, err := encode()
	return data, err == nil
}

func (h *hasher) list(v reflect.Value) error {
	h.number(uint64(v.Len()))
	if v.Type().Elem().Kind() == reflect.Float64 {
		var chunk []byte
		for i := range v.Len() {
			if chunk = binary.LittleEndian.AppendUint64(chunk, bits(v.Index(i).Float())); len(chunk) >= 1<<16 {
				h.Write(chunk)
				chunk = chunk[:0]
			}
		}
		h.Write(chunk)
		return nil
	}
	for i := range v.Len() {
		if err := h.value(v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// table sums each entry by itself, since a map has no order.
func (h *hasher) table(v reflect.Value) error {
	outer := h.Hash
	var sums [][]byte
	for key, value := range v.Seq2() {
		h.Hash = sha256.New()
		if err := errors.Join(h.value(key), h.value(value)); err != nil {
			return err
		}
		sums = append(sums, h.Sum(nil))
	}
	h.Hash = outer
	slices.SortFunc(sums, bytes.Compare)
	h.number(uint64(len(sums)))
	h.Write(bytes.Join(sums, nil))
	return nil
}
