package kernels_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// withOwnCache returns a page, and a function that lists what has been built for it.
func withOwnCache(t *testing.T) (*kerneltest.Page, func() []string) {
	store := t.TempDir()
	return kerneltest.NewPage(t, cache.Env+"="+store), func() []string { return must(filepath.Glob(filepath.Join(store, "programs", "[^.]*"))) }
}

func TestTheNextCellsAreBuiltBeforeTheyAreAskedFor(t *testing.T) {
	p, built := withOwnCache(t)
	first := p.Add("const n = 1")
	rest := []*kerneltest.Cell{p.Add("func twice() int { return 2 * n }\n" + prints("twice()")), p.Add("!touch ran"), p.Add(prints("twice() + n"))}
	p.Save()
	first.Run()
	eventually(t, "all three programs are built", func() bool { return len(built()) == 3 })
	before := built()
	p.Prints("!ls", "")
	runAll(rest...)
	if rest[2].Shows("3"); !slices.Equal(built(), before) {
		t.Errorf("%d programs were built ahead, and %d in all", len(before), len(built()))
	}
}

func TestAnotherLiteralBuildsNothing(t *testing.T) {
	p, built := withOwnCache(t)
	parameters := p.Add("var (\n\tseed uint64 = 1\n\tgain, name = 0.5, ``\n\tsizes = []float32{1}\n\ton = false\n)")
	use := p.Add(prints("seed, gain, name, sizes, on") + "\nmemo.Do(func() (bool, error) { return on, nil })")
	runAll(parameters, use, p.Add("var later = len(sizes)\nfunc more() float64 { return gain }"))
	before := built()
	parameters.Edit("var (\n\tseed uint64 = 1e19\n\tgain, name = -2.0, \"a\\tb\"\n\tsizes = []float32{0.1, 2}\n\ton = true\n)")
	if use.Run().Shows("10000000000000000000 -2 a\tb [0.1 2] true"); !slices.Equal(built(), before) {
		t.Errorf("%d programs became %d", len(before), len(built()))
	}

	// What does not suit its type is still the compiler's to refuse, in the user's own line.
	parameters.Edit("var (\n\tseed uint64 = -1\n\tgain, name = 0.5, ``\n\tsizes = []float32{1}\n\ton = false\n)").Says("line 2", "overflows")
	if use.Run(); use.Printed("stdout")[0] != '1' {
		t.Error(use.Summary())
	}
}
