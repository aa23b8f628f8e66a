//go:build !js

package memo

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/display"
)

// A watcher notes what is looked at while a call runs. It cannot tell
// goroutines apart, so a call also comes to rest on what others use meanwhile.
type watcher struct {
	listed []string
	used   []use
	noted  map[[2]string]bool
}

var watchers struct {
	sync.Mutex
	active map[*watcher]bool
}

// watching starts to listen, and reports whether all that package os does will be heard.
var watching = sync.OnceValue(func() bool {
	if source.Inside().Watch(hear) {
		return true
	}
	access.Listen(func(path string) { hear(open, path) })
	return false
})

func watch(listed []string) *watcher {
	watchers.Lock()
	defer watchers.Unlock()
	if watchers.active == nil {
		watchers.active = map[*watcher]bool{}
	}
	w := &watcher{listed: listed, noted: map[[2]string]bool{}}
	watchers.active[w] = true
	return w
}

func (w *watcher) stop() []use {
	watchers.Lock()
	defer watchers.Unlock()
	delete(watchers.active, w)
	return w.used
}

func hear(operation, name string) {
	if !ours() {
		tell(operation, name)
	}
}

// tell notes a use in every call that is under way.
func tell(operation, name string) {
	watchers.Lock()
	defer watchers.Unlock()
	// What has no state is reported when the call has ended.
	state := sync.OnceValue(func() digest { s, _ := stateOf(operation, name); return s })
	for w := range watchers.active {
		if key := [2]string{operation, name}; !w.noted[key] && (operation != open || !slices.Contains(w.listed, name)) {
			w.noted[key], w.used = true, append(w.used, use{operation, name, state()})
		}
	}
}

var (
	ownPrefix     = reflect.TypeFor[File]().PkgPath() + "."
	displayPrefix = reflect.TypeFor[display.Slot]().PkgPath() + "."
)

// ours reports whether what is heard is the doing of this package, or of a cell's pipe to its kernel.
func ours() bool {
	var stack [32]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(1, stack[:])])
	for listening := true; ; {
		frame, more := frames.Next()
		name, own := strings.CutPrefix(frame.Function, ownPrefix)
		switch listening = listening && own; {
		case own && !listening:
			return name != "call" && !strings.HasPrefix(name, "Do[")
		case strings.HasPrefix(frame.Function, displayPrefix):
			return true
		case !more:
			return false
		}
	}
}
