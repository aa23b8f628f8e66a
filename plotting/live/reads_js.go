package live

import (
	"fmt"
	"io/fs"
	"sync"
	"syscall/js"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/value"
)

func init() { access.Live = player{} }

// A player answers each read with what it gave in the native run.
type player struct{}

var recorded = sync.OnceValues(func() (outcomes map[readKey]outcome, err error) {
	page := js.Global().Get("neurolabLive")
	if page.IsUndefined() || page.Get("reads").IsUndefined() {
		return nil, nil
	}
	data := make([]byte, page.Get("reads").Length())
	js.CopyBytesToGo(data, page.Get("reads"))
	err = value.Read(data, &outcomes, nil) // gzip's checksum has vouched for it
	return outcomes, err
})

// Replay decodes the result anew each time, since the program may change what it is given.
func (player) Replay(r access.Read, result any) (bool, error) {
	outcomes, err := recorded()
	o, ok := outcomes[keyOf(r)]
	switch {
	case err != nil:
		return true, err
	case !ok:
		return true, fmt.Errorf("%s of %s was not called with these arguments when the cell ran, so its data did not travel to the browser, which has no disk. "+
			"Read all that the controls can reach before live.Show, and take a part of that with Slice or Pick", r.Call, r.Path)
	case o.failure != nil:
		return true, o.failure
	}
	return true, value.Read(o.result, result, nil)
}

func (player) Record(access.Read, access.Haul, error) {}
func (player) Needs(string) bool                      { return false }
func (player) Owe(func())                             {}

func (f *failure) Error() string        { return f.message }
func (f *failure) Is(target error) bool { return f.absent && target == fs.ErrNotExist }
