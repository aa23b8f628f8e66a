package kernels_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func TestANameIsSoughtInIndirectModulesAndThenInTheModuleCache(t *testing.T) {
	proxy, library := t.TempDir(), t.TempDir()
	publish(t, proxy, "example.com/far/below", "v1.0.0", "", "package below\nconst Version = `required`")
	publish(t, proxy, "example.com/below", "v1.0.0", "", "package below\nconst Version = `only cached`")
	publish(t, proxy, "example.com/exp/constraints", "v1.0.0", "", "package constraints\ntype Integer interface{ ~int }")
	publish(t, proxy, "example.com/constraints", "v1.0.0", "", "package constraints\ntype Other int")
	publish(t, proxy, "example.com/spikes-go", "v1.0.0", "", "package spikes\nconst N = 7")
	publish(t, proxy, "example.com/errors", "v1.0.0", "", "package errors\nfunc Wrap() string { return `wrapped` }\nfunc New(string) string { return `theirs` }")
	write(t, filepath.Join(library, "go.mod"), "module example.com/lib\n\ngo 1.26.0\n\nrequire example.com/far/below v1.0.0 // indirect\n")
	env := []string{kerneltest.EnvLibrary + "=" + library, "GOPROXY=file://" + proxy, "GOSUMDB=off", "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw"}
	download := exec.Command("go", "mod", "download", "example.com/far/below", "example.com/below@v1.0.0",
		"example.com/exp/constraints@v1.0.0", "example.com/constraints@v1.0.0", "example.com/spikes-go@v1.0.0", "example.com/errors@v1.0.0")
	download.Dir, download.Env = library, append(os.Environ(), env...)
	if out, err := download.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	offline := kerneltest.Start(t, append(slices.Clone(env), "GOPROXY=off")...)
	offline.Prints("%%\nfmt.Print(below.Version, ` `, errors.New(`standard`))", "required standard")
	offline.Fails("%%\nfmt.Print(spikes.Absent)", "undefined: spikes")
	offline.Fails("%%\nfmt.Print(errors.Absent)", "undefined: errors.Absent")

	k := kerneltest.Start(t, env...)
	k.Run("func twice[T constraints.Integer](n T) T { return 2 * n }")
	k.Prints("%%\nfmt.Print(twice(spikes.N), errors.Wrap())", "14wrapped")
}

func TestCompletionOffersEveryPackageOfAName(t *testing.T) {
	k := kerneltest.Start(t)
	offers := func(code string, want map[string]string) {
		t.Helper()
		from := map[string]string{}
		for _, m := range ask[wire.CompleteReply](t, k, "complete_request", code).Metadata.Types {
			_, path, _ := strings.Cut(m.Type, "\u00a0in\u00a0")
			from[m.Text] = "from " + path
		}
		for symbol, origin := range want {
			if from[symbol] != origin {
				t.Errorf("%q offers %s as %q, want %q", code, symbol, from[symbol], origin)
			}
		}
	}
	offers("%%\nsignal.‸", map[string]string{"Notify": "from os/signal", "Analytic": "from neuro/analysis/signal"})
	offers("%%\nrand.‸", map[string]string{"Float64": "from math/rand", "IntN": "from math/rand/v2", "Prime": "from crypto/rand"})
	offers("%%\n_ = rand.IntN(2)\nrand.‸", map[string]string{"Float64": "from math/rand/v2", "Prime": ""})
	offers("import \"os/signal\"\n%%\nsignal.‸", map[string]string{"Notify": "from ", "Analytic": ""})
	for code, want := range map[string]string{
		"%%\nsig‸nal.Analytic()": "neuro/analysis/signal",
		"%%\nsig‸nal.Notify()":   "os/signal",
		"%%\nrand.Pri‸me()":      "prime with high probability",
	} {
		if help := ask[wire.InspectReply](t, k, "inspect_request", code).Data["text/plain"]; !strings.Contains(string(help), want) {
			t.Errorf("%q: help is %s, want %q in it", code, help, want)
		}
	}
	k.Run("import \"crypto/rand\"")
	offers("%%\nrand.‸", map[string]string{"Prime": "from ", "IntN": ""})
}
