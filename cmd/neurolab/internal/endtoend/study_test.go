package endtoend

import (
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	account "os/user"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
)

func (u *user) recording(name string, values []float64) {
	x := neuro.FromSeries("x", values)
	x.Rate = 100
	write(u.path(name), nil)
	check(datasets.Save(u.path(name), x))
}

func (u *user) text(name string) string { return string(must(os.ReadFile(u.path(name)))) }

// until waits for something that another process does.
func (u *user) until(what string, done func() bool) {
	u.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatal("it never came:", what)
		}
	}
}

func TestMeasureGoesOnAfterAnInterruptAndAKill(t *testing.T) {
	u := newUser(t)
	u.recording("x.csv", known.AR(100_000, 1))
	args := strings.Fields("measure x.csv --window 10 --measure prediction_error --surrogates 9")
	kept := func() int {
		journals := must(filepath.Glob(u.path("t.csv.parts/*/*.jsonl")))
		if len(journals) == 0 {
			return 0
		}
		return strings.Count(string(must(os.ReadFile(journals[0]))), "\n")
	}
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		cmd, before := u.command(install(), append(args, "-o", "t.csv")...), kept()
		check(cmd.Start())
		u.until("more rows", func() bool { return kept() >= before+5 })
		check(cmd.Process.Signal(signal))
		if _, err := os.Stat(u.path("t.csv")); cmd.Wait() == nil || err == nil {
			t.Fatalf("after %v it succeeded, or left a table", signal)
		}
	}
	if _, said, err := u.try(install(), append(args, "-o", "t.csv")...); err != nil || !strings.Contains(said, "going on from") || u.text("t.csv") != u.neurolab(args...) {
		t.Error(said, err)
	}
}

// slurm starts a cluster of one node, which listens on loopback alone and has no authentication.
func (u *user) slurm() {
	u.Helper()
	daemons := []string{"slurmctld", "slurmd"}
	for i, name := range daemons {
		path, err := exec.LookPath(name)
		if err != nil {
			path, err = exec.LookPath("/usr/sbin/" + name)
		}
		browsertest.Need(u, err)
		daemons[i] = path
	}
	port := func() int {
		l := must(net.Listen("tcp", "127.0.0.1:0"))
		check(l.Close())
		return l.Addr().(*net.TCPAddr).Port
	}
	host, _, _ := strings.Cut(must(os.Hostname()), ".")
	home, me := must(os.MkdirTemp("", "slurm")), must(account.Current()).Username // a short path, for its sockets
	u.Cleanup(func() { _ = os.RemoveAll(home) })
	write(filepath.Join(home, "slurm.conf"), []byte(strings.Join([]string{
		"ClusterName=neurolab", "SlurmUser=" + me, "SlurmdUser=" + me, "AuthType=auth/none", "CredType=cred/none",
		"SlurmctldHost=" + host + "(127.0.0.1)", "CommunicationParameters=NoInAddrAny,NoCtldInAddrAny", fmt.Sprint("SlurmctldPort=", port()), fmt.Sprint("SlurmdPort=", port()),
		"StateSaveLocation=" + home, "SlurmdSpoolDir=" + home, "SlurmctldPidFile=" + home + "/controller", "SlurmdPidFile=" + home + "/node",
		"ProctrackType=proctrack/linuxproc", "TaskPlugin=task/none", "MpiDefault=none", "SelectType=select/cons_tres", "SelectTypeParameters=CR_CPU", "SlurmdParameters=config_overrides",
		"NodeName=only NodeHostname=" + host + " NodeAddr=127.0.0.1 CPUs=2", "PartitionName=all Nodes=only Default=YES State=UP", "",
	}, "\n")))
	u.env = append(u.env, "SLURM_CONF="+filepath.Join(home, "slurm.conf"), "PATH="+filepath.Dir(install())+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, cmd := range []*exec.Cmd{u.command(daemons[0], "-D"), u.command(daemons[1], "-D", "-N", "only")} {
		var log strings.Builder
		cmd.Stderr, cmd.WaitDelay = &log, time.Second
		check(cmd.Start())
		u.Cleanup(func() {
			_ = cmd.Process.Signal(syscall.SIGTERM)
			if _ = cmd.Wait(); u.Failed() {
				u.Log(log.String())
			}
		})
	}
	u.until("an idle node", func() bool {
		state, _, _ := u.try("sinfo", "--noheader", "--format=%T")
		return state == "idle\n"
	})
}

func TestTheManualsJobArrayOnSlurm(t *testing.T) {
	u := newUser(t)
	u.slurm()
	for i := range uint64(6) {
		u.recording(fmt.Sprintf("recordings/%c/s%d.csv", 'a'+i%2, i), known.AR(9000, i))
	}
	blocks := regexp.MustCompile("(?s)```sh\n(#!/bin/sh.*?)```\\s+```sh\n(.*?)```").FindSubmatch(must(os.ReadFile(filepath.Join(module, "docs", "studies.md"))))
	write(u.path("study.sbatch"), blocks[1])
	u.run("sbatch", "--wait", "--array=1,3", "study.sbatch")
	u.refused("missing: 2,4", "measure", "--merge", "-o", "study.csv")
	u.run("sh", "-ec", string(blocks[2]))
	if got := u.text("study.csv"); got != u.neurolab("measure", "recordings", "--window", "30") || strings.Count(got, "\n") != 1+6*3*3 {
		t.Error(got)
	}
}

func TestAPairedStudysReport(t *testing.T) {
	u := newUser(t)
	for i := range uint64(8) { // subjects differ far more than the treatment changes them
		for k, group := range []string{"<b>after", "before"} {
			u.recording(fmt.Sprintf("%s/s%d.csv", group, i), known.Signal(known.AR).Noisy(0.1*float64(i+1)+0.05*float64(k))(6000, 2*i+uint64(k)))
		}
	}
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.neurolab("measure", "<b>after", "before", "--window", "20", "--measure", "sample_entropy", "-o", "t.json", "--report"))))
	text := browsertest.Eval[string](tab, `[...document.querySelectorAll('.nl-figure')].map(f => f.innerText).join()`)
	if !regexp.MustCompile(`before − <b>after\s+8 paired.*differs`).MatchString(text) || strings.Contains(text, "Simulated") || len(tab.Errors()) > 0 {
		t.Error(text, tab.Errors())
	}
	for _, want := range []string{"were taken for the same subjects", "were not filtered"} {
		if !strings.Contains(browsertest.Eval[string](tab, `document.body.innerText`), want) {
			t.Errorf("the report does not say %q", want)
		}
	}
}

func TestAnalyzeOnSignalsWhoseNatureIsKnown(t *testing.T) {
	u := newUser(t)
	bursts := known.Pink(25_000, 1)
	for i := range bursts {
		if i%500 >= 200 && i%500 < 300 {
			bursts[i] += 5 * math.Sin(0.7*float64(i))
		}
	}
	for name, c := range map[string]struct {
		values []float64
		flags  string
		want   []string
	}{
		"rossler": {known.Rossler(5.7, 0.3)(20_000, 1), "", []string{"The verdict is chaotic", "The window is 40% of its 200 s", "It is not stationary linear noise"}},
		"skewed":  {known.Signal(known.AR).Through(math.Exp)(4096, 1), "", []string{"The verdict is undecided", "among them", "Nothing here tells it from linear noise"}},
		"bursts":  {bursts, "--duration 250 --surrogates 2", []string{"Bursts in the window: 50\\."}},
	} {
		u.recording(name+".csv", c.values)
		report := u.text(strings.TrimSpace(u.neurolab(append([]string{"analyze", name + ".csv", "--format", "md", "--hide-code"}, strings.Fields(c.flags)...)...)))
		for _, want := range c.want {
			if !regexp.MustCompile(want).MatchString(report) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
}
