//go:build !js

package memo

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"

	"github.com/neurolab-go/neurolab/internal/cache"
)

// An entry is this line, a CRC-32 of the rest, and the result as a gob.
// An entry that is anything else is computed again.
const magic = "neurolab memo 1\n"

const storeLimit = 2 << 30

// A box lets gob carry a result that is nil.
type box[T any] struct{ Result T }

func load[T any](path string) (result T, ok bool) {
	data, _ := os.ReadFile(path) // a missing entry fails the next check
	data, ok = bytes.CutPrefix(data, []byte(magic))
	if !ok || len(data) < 4 || binary.BigEndian.Uint32(data) != crc32.ChecksumIEEE(data[4:]) {
		return result, false
	}
	var b box[T]
	ok = gob.NewDecoder(bytes.NewReader(data[4:])).Decode(&b) == nil
	cache.Touch(path)
	return b.Result, ok
}

func store[T any](path string, result T) error {
	var encoded bytes.Buffer
	var back box[T]
	err := gob.NewEncoder(&encoded).Encode(box[T]{result})
	data := binary.BigEndian.AppendUint32([]byte(magic), crc32.ChecksumIEEE(encoded.Bytes()))
	data = append(data, encoded.Bytes()...)
	if err == nil {
		err = gob.NewDecoder(&encoded).Decode(&back)
	}
	if err != nil {
		return fmt.Errorf("a %T cannot be stored (%w)", result, err)
	}
	// gob leaves out what it cannot carry, without a word.
	before, after := newHasher(), newHasher()
	err = errors.Join(before.value(reflect.ValueOf(&result)), after.value(reflect.ValueOf(&back.Result)))
	if err != nil || !bytes.Equal(before.Sum(nil), after.Sum(nil)) {
		return fmt.Errorf("a %T would not come back whole; its fields must be exported, and hold no function or pointer to zero", result)
	}
	if err := cache.Write(path, data, 0o600); err != nil {
		return err
	}
	cache.Trim(filepath.Dir(path), storeLimit)
	return nil
}
