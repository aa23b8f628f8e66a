package engine

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/internal/survey"
)

// A library answers the book's questions about packages. It never fetches a module.
type library struct {
	survey.Survey
	module *build.Module
	// These hold for one request, since the packages can be edited between two.
	resolve  func(string, []string) string
	packages map[string]map[string]build.Package
	// names is also asked for by the work that is done ahead.
	names atomic.Pointer[func() map[string]string]
}

func newLibrary(ctx context.Context, module *build.Module) *library {
	l := &library{module: module}
	l.forget()
	l.Packages = func(paths []string) (packages map[string]build.Package, err error) {
		key := strings.Join(paths, " ")
		if packages = l.packages[key]; packages == nil {
			defer func(old bool) { module.AutoGet = old }(module.AutoGet)
			module.AutoGet = false
			packages, err = module.Packages(ctx, paths)
			l.packages[key] = packages
		}
		return packages, err
	}
	return l
}

func (l *library) forget() {
	l.resolve, l.packages = nil, map[string]map[string]build.Package{}
	l.names.Store(new(sync.OnceValue(l.module.PackageNames)))
}

func (l *library) Resolve(name string, symbols []string) string {
	if l.resolve == nil {
		l.resolve = l.module.Resolver()
	}
	return l.resolve(name, symbols)
}

func (l *library) IsPackage(name string) bool { return (*l.names.Load())()[name] != "" }
