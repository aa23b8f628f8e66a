package endtoend

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/neuro/models/intermittency"
)

var written sync.Once

// site returns the path of one of the files that report writes when it is given no notebook.
func site(t testing.TB, name string) string {
	u := newUser(t)
	written.Do(func() {
		_, stderr, err := u.try(install(), "report", "-o", filepath.Join(scratch, "site"))
		if lines := strings.Count(stderr, "\n"); err != nil || lines != 2*len(workspace.Shipped()) {
			t.Fatalf("%v, or a cell complained:\n%s", err, stderr)
		}
	})
	return filepath.Join(scratch, "site", name+".html")
}

// experiments returns the name of each live experiment's first slider, and its last value.
func experiments(tab *browsertest.Tab) [][2]string {
	return browsertest.Eval[[][2]string](tab,
		`[...document.querySelectorAll('[data-live]')].map(e => e.querySelector('.nl-control [type=range]')).map(i => [i.parentElement.dataset.name, i.max])`)
}

// tryExperiments moves a slider in each, and fails the test unless its figure changes.
func tryExperiments(t *testing.T, tab *browsertest.Tab) int {
	t.Helper()
	all := experiments(tab)
	for n, slider := range all {
		drawing := fmt.Sprintf(`JSON.stringify(neurolabV1.figureOf(document.querySelectorAll('[data-live]')[%d]).spec)`, n)
		before := browsertest.Eval[string](tab, drawing)
		if said := tab.Move(n, slider[0], slider[1]); said != "" || browsertest.Eval[string](tab, drawing) == before {
			t.Errorf("moving %s changed nothing: %s", slider[0], said)
		}
	}
	return len(all)
}

// agreesWithNative moves notebook 01's slider. The network is chaotic, so only the first steps must agree.
func agreesWithNative(t *testing.T, tab *browsertest.Tab) {
	t.Helper()
	const horizon = 40
	tab.Move(0, "every", "3")
	net := intermittency.PaperNetwork()
	net.Stimulus = intermittency.Pulse{Every: 3, Size: 0.01}
	got, want := tab.Series(0)[:horizon], must(net.Run(horizon, 1)).Channel(0)
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
		t.Errorf("the browser has %v, want %v", got, want)
	}
}

func TestReportsOpenFromDiskWithNoNetwork(t *testing.T) {
	for _, name := range workspace.Shipped() {
		t.Run(name, func(t *testing.T) {
			tab, path := browsertest.New(t), site(t, name)
			tab.Open(path)
			if n := tab.Figures(); n < 8 {
				t.Errorf("it has %d figures", n)
			}
			if n := tryExperiments(t, tab); n == 0 && name != "06-your-data" && name != "08-your-study" {
				t.Error("it has no live experiment")
			}
			if name == "01-intermittency" {
				agreesWithNative(t, tab)
			}
			if len(tab.Errors()) > 0 || len(tab.Requests()) != 1 || browsertest.Eval[bool](tab, `document.querySelector('.maths.unset') !== null`) {
				t.Errorf("a formula is wrong, or: errors %q, requests %q", tab.Errors(), tab.Requests())
			}
			page := must(os.ReadFile(path))
			size := len(page)
			for _, program := range browsertest.Eval[[]int](tab, `[...document.querySelectorAll('[data-nl-program]')].map(s => s.textContent.length)`) {
				if size -= program; program >= 3e6 {
					t.Errorf("a live experiment takes %d bytes", program)
				}
			}
			if size >= 8e6 || bytes.Contains(page, []byte(scratch)) {
				t.Errorf("it takes %d bytes, or names a folder of this machine", size)
			}
		})
	}
}

func TestTheIndex(t *testing.T) {
	tab := browsertest.New(t)
	tab.Open(site(t, "index"))
	got := browsertest.Eval[[]string](tab, `[...document.querySelectorAll('article')].map(a =>
		[a.querySelector('a').getAttribute('href'), a.querySelector('img').naturalWidth > 0, parseInt(a.querySelector('.tally')?.textContent),
			a.querySelectorAll('.kinds [data-verdict]').length].join(' '))`)
	for i, name := range workspace.Shipped() {
		want := name + ".html true NaN 0"
		if i < len(claimsIn) {
			want = fmt.Sprintf("%s.html true %d %[2]d", name, claimsIn[i])
		} else if name == "07-your-model" {
			want = name + ".html true 2 2"
		}
		if got[i] != want {
			t.Errorf("a card has %q, want %q", got[i], want)
		}
	}
}

// BenchmarkReport times each report from the start of its loading to its first
// text, and to its end, beside a page with nothing on it.
func BenchmarkReport(b *testing.B) {
	empty := filepath.Join(b.TempDir(), "empty.html")
	write(empty, []byte("<p>text"))
	for _, name := range workspace.Shipped() {
		b.Run(name, func(b *testing.B) {
			tab, path := browsertest.New(b), site(b, name)
			load := func(path string) [2]float64 {
				tab.Open(path)
				tab.Wait(`performance.getEntriesByName('first-contentful-paint').length`)
				return browsertest.Eval[[2]float64](tab, `[performance.getEntriesByName('first-contentful-paint')[0].startTime, performance.getEntriesByType('navigation')[0].domComplete]`)
			}
			var text, whole, nothing float64
			for b.Loop() {
				times := load(path)
				text, whole, nothing = text+times[0], whole+times[1], nothing+load(empty)[0]
			}
			b.ReportMetric(text/float64(b.N), "text-ms")
			b.ReportMetric(whole/float64(b.N), "whole-ms")
			b.ReportMetric(text/nothing, "text/empty")
			b.ReportMetric(float64(must(os.Stat(path)).Size())/1e6, "MB")
		})
	}
}

// BenchmarkLive times each experiment from a move of its first slider to the
// frame that shows the answer. It reports the median, and the share that is the model's.
func BenchmarkLive(b *testing.B) {
	const move = `new Promise(resolve => {
  const node = document.querySelectorAll('[data-live]')[%d], input = node.querySelector('.nl-control [type=range]'), start = performance.now();
  node.addEventListener('neurolab-live', () => requestAnimationFrame(() => resolve([performance.now() - start, neurolabV1.figureOf(node).live.usual])), {once: true});
  input.value = input.defaultValue;
  input.stepUp(%d);
  input.dispatchEvent(new Event('input'));
})`
	for _, name := range workspace.Shipped() {
		tab := browsertest.New(b)
		tab.Open(site(b, name))
		for n, slider := range experiments(tab) {
			b.Run(name+"/"+slider[0], func(b *testing.B) {
				tab.Move(n, slider[0], slider[1])
				var whole, model []float64
				for b.Loop() {
					times := browsertest.Eval[[2]float64](tab, fmt.Sprintf(move, n, len(whole)%4))
					whole, model = append(whole, times[0]), append(model, times[1]/times[0])
				}
				b.ReportMetric(slices.Sorted(slices.Values(whole))[b.N/2], "move-ms")
				b.ReportMetric(slices.Sorted(slices.Values(model))[b.N/2], "model/move")
			})
		}
	}
}
