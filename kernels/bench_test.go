package kernels_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

const (
	benchImports = `import (
	"fmt"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting"
)
`
	benchBody = `run := neuro.New(100, "x")
for t := range run.Data { run.Data[t] = float64(t %% %d) }
d, err := plotting.Traces(run).Drawing()
fmt.Println(len(d.Charts), err)
`
)

type timings map[string][]float64

func (ts timings) take(name string, f func()) {
	start := time.Now()
	f()
	ts[name] = append(ts[name], time.Since(start).Seconds()*1000)
}

// measure repeats a round, of which the first only warms up, and reports each median and its ratio to that of base.
func (ts timings) measure(b *testing.B, round func(), base string) {
	round()
	clear(ts)
	for b.Loop() {
		round()
	}
	for name, times := range ts {
		if b.ReportMetric(median(times), name+"-ms"); name != base {
			b.ReportMetric(median(times)/median(ts[base]), name+"/"+base)
		}
	}
}

func median(xs []float64) float64 { return slices.Sorted(slices.Values(xs))[len(xs)/2] }

// BenchmarkCell times a cell that imports neuro and plotting, from request to
// idle, in turn with go build and a run of the same program. It takes in a
// stock GoNB if there is one on PATH.
func BenchmarkCell(b *testing.B) {
	dir, ts := b.TempDir(), timings{}
	run := func(name string, args ...string) {
		cmd := exec.Command(name, args...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, out)
		}
	}
	workspace := "go work init . '" + os.Getenv(kerneltest.EnvLibrary) + "'"
	run("bash", "-c", "go mod init plain && "+workspace)
	kernels := map[string]*kerneltest.Kernel{"changed": kerneltest.Start(b)}
	if path, err := exec.LookPath("gonb"); err == nil {
		kernels["gonb"] = kerneltest.StartCommand(b, exec.Command(path, "--kernel", client.ConnectionFile))
		kernels["gonb"].Run("!*" + workspace + "\n%noautoget")
	}
	round := func() {
		body := fmt.Sprintf(benchBody, 2+rand.IntN(1e9))
		cell := benchImports + "%%\n" + body
		write(b, filepath.Join(dir, "main.go"), "package main\n"+benchImports+"func main() {\n"+body+"}")
		ts.take("go-build", func() { run("go", "build"); run("./plain") })
		for name, k := range kernels {
			ts.take(name, func() { k.Prints(cell, "1 <nil>") })
		}
		ts.take("stored", func() { kernels["changed"].Prints(cell, "1 <nil>") })
		restarted := kerneltest.Start(b)
		ts.take("restarted", func() { restarted.Prints(cell, "1 <nil>") })
		must(client.Send(restarted.Client, client.Control, "shutdown_request", wire.Shutdown{}))
	}
	ts.measure(b, round, "go-build")
}

// BenchmarkWaiting times, from request to idle, three cells of a saved notebook
// that import neuro and plotting: one that was edited, so that nothing could
// foresee it; the next one, after a pause for reading; and the parameters and
// the first cell again, after a change to one literal.
func BenchmarkWaiting(b *testing.B) {
	p, ts := kerneltest.NewPage(b), timings{}
	parameters, edited, next := p.Add(""), p.Add(""), p.Add("")
	cell := func() ipynb.Text {
		return ipynb.Text(benchImports + "%%\n" + strings.Replace(fmt.Sprintf(benchBody, 2+rand.IntN(1e9)), "100", "steps", 1))
	}
	change := func() { parameters.Edit(fmt.Sprint("var steps, gain, label = ", 100+rand.IntN(100), ", 0.5, `a`")) }
	round := func() {
		next.Source = cell()
		p.Save()
		edited.Source = cell()
		ts.take("unforeseen", func() { edited.Run() })
		time.Sleep(2 * time.Second)
		ts.take("foreseen", func() { next.Run() })
		ts.take("literal-edit", change)
		ts.take("literal-use", func() { edited.Run() })
		edited.Shows("1 <nil>")
	}
	change()
	ts.measure(b, round, "unforeseen")
}

// BenchmarkThousandCells compares the last hundred of a thousand cells with the second hundred.
func BenchmarkThousandCells(b *testing.B) {
	for b.Loop() {
		k, ts := kerneltest.Start(b), timings{}
		var kilobytes []int
		for i := range 1000 {
			ts.take(fmt.Sprint(i/100), func() { k.Run(numbered(i)) })
			_, now, _ := footprint(b, k)
			kilobytes = append(kilobytes, now)
		}
		b.ReportMetric(median(ts["9"])/median(ts["1"]), "latency-late/early")
		b.ReportMetric(float64(kilobytes[999])/float64(kilobytes[199]), "memory-late/early")
	}
}

// BenchmarkInterrupt times the end of a loop that ignores the interrupt, and of one that does not.
func BenchmarkInterrupt(b *testing.B) {
	k, ts := kerneltest.Start(b), timings{}
	for b.Loop() {
		for name, cell := range map[string]string{"stubborn": stubborn, "plain": strings.Replace(stubborn, "signal.Ignore(os.Interrupt)", "", 1)} {
			var sent time.Time
			k.Try(cell, func(m *wire.Message) {
				if m.Header.Type == "stream" {
					sent = time.Now()
					must(client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{}))
				}
			})
			ts[name] = append(ts[name], time.Since(sent).Seconds()*1000)
		}
	}
	for name, times := range ts {
		b.ReportMetric(median(times), name+"-ms")
	}
}

// BenchmarkValues times cells that are built already, from request to idle, in
// turn with reading 80 MB from a file: one that reads a kept trajectory of that
// size, one that reads a small one, and the second in a kernel that has no large one.
// The ratio added/read is what the large one adds, and unused/alone what it costs a cell that does not use it.
func BenchmarkValues(b *testing.B) {
	k, alone, ts := kerneltest.Start(b), kerneltest.Start(b), timings{}
	const small = "small := neuro.New(10, `a`)\n"
	alone.Run(small)
	k.Run(small + "large := neuro.New(1e7, `a`)\nfor i := range large.Data { large.Data[i] = float64(i) }\n" +
		"os.WriteFile(`large`, unsafe.Slice((*byte)(unsafe.Pointer(&large.Data[0])), 8e7), 0o600)")
	round := func() {
		// A cell is a new process, and so is the one that reads the file.
		took := k.Run("%%\nstart := time.Now()\ndata, _ := os.ReadFile(`large`)\nfmt.Print(time.Since(start).Seconds()*1000, ` `, len(data))").Stdout
		var ms float64
		if _, err := fmt.Sscanf(took, "%g 80000000", &ms); err != nil {
			b.Fatal(took, err)
		}
		ts["read"] = append(ts["read"], ms)
		ts.take("large", func() { k.Gives("large.At(large.Len()-1, 0)", "9999999.0") })
		ts.take("unused", func() { k.Gives("small.At(small.Len()-1, 0)", "0.0") })
		ts.take("alone", func() { alone.Gives("small.At(small.Len()-1, 0)", "0.0") })
	}
	ts.measure(b, round, "read")
	b.ReportMetric((median(ts["large"])-median(ts["unused"]))/median(ts["read"]), "added/read")
	b.ReportMetric(median(ts["unused"])/median(ts["alone"]), "unused/alone")
}

// BenchmarkPlain times a new plain cell that reads a kept trajectory and shows a number, against the same with %% and no kept value.
func BenchmarkPlain(b *testing.B) {
	plain, other, ts := kerneltest.Start(b), kerneltest.Start(b), timings{}
	const makes = "x := neuro.New(10, `a`)\n"
	plain.Run(makes)
	ts.measure(b, func() {
		n := rand.IntN(1e9)
		ts.take("plain", func() { plain.Gives(fmt.Sprint("y := x.Len() + ", n, "\ny"), fmt.Sprint(n+10)) })
		ts.take("gonb-style", func() { other.Prints(fmt.Sprint("%%\n", makes, "fmt.Println(x.Len() + ", n, ")"), fmt.Sprint(n+10)) })
	}, "gonb-style")
}
