//go:build !js

package memo

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/value"
)

// An entry is this line; a CRC-32 of the rest; the length of the list of uses,
// in four bytes; that list; and the result. Package value writes the last two.
// An entry that is anything else is computed again.
const magic = "neurolab memo 2\n"

// The store is trimmed to leave some room, which spares a loop of small calls from listing it each time.
const storeLimit, room = 2 << 30, 32 << 20

// left is how much of that room this process may still fill.
var left atomic.Int64

func (k *key) path() (string, error) {
	dir, err := cache.Dir("memo")
	return filepath.Join(dir, fmt.Sprintf("%.20x", k.sum)), err
}

// load sets the result that a pointer points to, if there is one that still holds.
func (k *key) load(result any) (ok, fromFiles bool) {
	path, _ := k.path()
	data, _ := os.ReadFile(path) // a missing entry fails the next check
	data, ok = bytes.CutPrefix(data, []byte(magic))
	if !ok || len(data) < 8 || binary.BigEndian.Uint32(data) != crc32.ChecksumIEEE(data[4:]) {
		return false, false
	}
	var used []use
	split := min(8+int(binary.BigEndian.Uint32(data[4:])), len(data))
	if value.Read(data[8:split], &used, nil) != nil || slices.ContainsFunc(used, func(u use) bool { return u.check() != nil }) ||
		value.Read(data[split:], result, &k.graph) != nil {
		return false, false
	}
	// A call around this one rests on the same.
	for _, u := range used {
		tell(u.Operation, u.Name)
	}
	for _, file := range k.files {
		tell(open, file)
	}
	cache.Touch(path)
	return true, len(k.files) > 0 || slices.ContainsFunc(used, func(u use) bool { return u.Operation == open })
}

func (k *key) store(result any, used []use) error {
	entry := bytes.NewBufferString(magic + "\x00\x00\x00\x00\x00\x00\x00\x00")
	start := entry.Len()
	if err := value.Write(entry, &used, nil); err != nil {
		return err
	}
	binary.BigEndian.PutUint32(entry.Bytes()[start-4:], uint32(entry.Len()-start))
	if err := value.Write(entry, result, &k.graph); err != nil {
		return fmt.Errorf("a %v would not come back whole: it holds %w", reflect.TypeOf(result).Elem(), err)
	}
	data := entry.Bytes()
	binary.BigEndian.PutUint32(data[len(magic):], crc32.ChecksumIEEE(data[start-4:]))
	path, err := k.path()
	if err == nil {
		err = cache.Write(path, data, 0o600)
	}
	if err == nil && left.Add(-int64(len(data))) < 0 {
		cache.Trim(filepath.Dir(path), storeLimit-room)
		left.Store(room)
	}
	return err
}
