package support

import (
	"os"
	"runtime"
	"strings"
)

// A Logger hears of each file and environment variable that package os is asked about.
// It is how go test learns what a test's result depends on.
type Logger interface {
	Getenv(key string)
	Stat(file string)
	Open(file string)
	Chdir(dir string)
}

type hearer func(operation, name string)

func (h hearer) Getenv(key string) { h("getenv", key) }
func (h hearer) Stat(file string)  { h("stat", file) }
func (h hearer) Open(file string)  { h("open", file) }
func (h hearer) Chdir(dir string)  { h("chdir", dir) }

// Watch has hear told of all of them from now on, and reports whether it will be. It can be called once.
// The way in is not a public interface, so it is taken only in releases of Go whose logger is known to be the one above.
func (i insider) Watch(hear func(operation, name string)) bool {
	known := strings.HasPrefix(runtime.Version(), "go1.26") || strings.HasPrefix(runtime.Version(), "go1.27")
	for _, arg := range os.Args {
		known = known && !strings.HasPrefix(arg, "-test.testlogfile") // then package testing has the one logger
	}
	if known {
		i.setLogger(hearer(hear))
	}
	return known
}
