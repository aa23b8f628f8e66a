package kset_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
)

// BenchmarkBesideRelease runs BenchmarkTrial of this tree and of the release in
// turn, and reports the median of their ratios.
func BenchmarkBesideRelease(b *testing.B) {
	dir := b.TempDir()
	run := func(in, name string, args ...string) []byte {
		cmd := exec.CommandContext(b.Context(), name, args...)
		cmd.Dir, cmd.Env = in, append(os.Environ(), "GOWORK=off")
		out, err := cmd.CombinedOutput()
		if err != nil {
			b.Fatalf("%s: %v\n%s", cmd, err, out)
		}
		return out
	}
	run("../../..", "git", "archive", "-o", filepath.Join(dir, "release.tar"), "7f9d0bb", "neuro", "go.mod", "go.sum")
	run(dir, "tar", "-xf", "release.tar")
	run(dir, "go", "test", "-c", "-o", "release.test", "./neuro/models/kset")
	trial := func(program string) float64 {
		out := run(dir, program, "-test.run=^$", "-test.bench=^BenchmarkTrial$", "-test.benchtime=40x")
		return must(strconv.ParseFloat(string(regexp.MustCompile(`(\d+) ns/op`).FindSubmatch(out)[1]), 64)) / 1e6
	}
	var released, ours, ratios []float64
	for b.Loop() {
		then, now := trial(filepath.Join(dir, "release.test")), trial(must(os.Executable()))
		released, ours, ratios = append(released, then), append(ours, now), append(ratios, then/now)
	}
	for unit, values := range map[string][]float64{"released-ms": released, "ms": ours, "times-as-fast": ratios} {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], unit)
	}
}
