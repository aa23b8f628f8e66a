// Package browsertest drives a headless browser from tests.
package browsertest

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/neurolab-go/neurolab/internal/browser"
)

// patience only ends a test that has hung.
const patience = 2 * time.Minute

// Need skips a test for want of something that err names, or fails it in CI.
func Need(t testing.TB, err error) {
	t.Helper()
	switch {
	case err != nil && os.Getenv("CI") == "true":
		t.Fatal(err)
	case err != nil:
		t.Skip(err)
	}
}

// A Tab is one page in a browser of its own, which can reach only loopback.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mu       sync.Mutex
	errors   []string
	requests []string
}

// New starts a browser, with some flags besides the usual, until the test ends.
func New(t testing.TB, flags ...string) *Tab {
	t.Helper()
	path, err := browser.Find()
	Need(t, err)
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.WindowSize(1280, 1000)}
	for _, flag := range slices.Concat(browser.Flags(), flags) {
		if name, value, ok := strings.Cut(strings.TrimPrefix(flag, "--"), "="); ok {
			options = append(options, chromedp.Flag(name, value))
		} else {
			options = append(options, chromedp.Flag(name, true))
		}
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stop() })
	tab := &Tab{t: t, ctx: ctx}
	// The first call starts the browser. A page with no window has no focus, unless it is told so.
	if _, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}); err != nil {
		t.Fatal(err)
	}
	tab.listen()
	return tab
}

func (tab *Tab) listen() {
	note := func(list *[]string, text string) {
		tab.mu.Lock()
		defer tab.mu.Unlock()
		*list = append(*list, fmt.Sprintf("%.400s", text))
	}
	messages, requests := chromedp.Console(tab.ctx), chromedp.Events(tab.ctx, network.RequestWillBeSent)
	go func() {
		for m, err := range messages {
			if err == nil && (m.Type == "error" || m.IsException()) {
				note(&tab.errors, m.Text+" "+m.URL)
			}
		}
	}()
	go func() {
		for r, err := range requests {
			if err == nil && !strings.HasPrefix(r.Request.URL, "data:") && !strings.HasPrefix(r.Request.URL, "blob:") {
				note(&tab.requests, r.Request.URL)
			}
		}
	}()
}

// Errors returns what the console has shown as errors.
func (tab *Tab) Errors() []string {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	return slices.Clone(tab.errors)
}

// Requests returns the addresses that pages have asked for, their own among them.
func (tab *Tab) Requests() []string {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	return slices.Clone(tab.requests)
}

// Context is for actions that return a value.
func (tab *Tab) Context() context.Context { return tab.ctx }

// Do runs actions, and fails the test if one fails.
func (tab *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		tab.t.Fatal(err)
	}
}

// Open loads an address, or a file by its absolute path.
func (tab *Tab) Open(address string) {
	tab.t.Helper()
	if strings.HasPrefix(address, "/") {
		address = browser.FileURL(address)
	}
	tab.Do(chromedp.Navigate(address))
}

// Prefer sets the colour scheme that pages see: "light" or "dark".
func (tab *Tab) Prefer(scheme string) {
	tab.t.Helper()
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
	if _, err := chromedp.Call(tab.ctx, emulation.SetEmulatedMedia, media); err != nil {
		tab.t.Fatal(err)
	}
}

// Eval returns the value of a script, or what its promise resolves to.
func Eval[T any](tab *Tab, script string) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		tab.t.Fatalf("%v, in: %s\nconsole: %q", err, script, tab.Errors())
	}
	return value
}

// Run runs statements, which may await.
func (tab *Tab) Run(statements string) {
	tab.t.Helper()
	Eval[bool](tab, "(async () => {"+statements+"\n; return true})()")
}

// Wait waits until an expression is true.
func (tab *Tab) Wait(expression string) {
	tab.t.Helper()
	for start := time.Now(); !Eval[bool](tab, "Boolean("+expression+")"); time.Sleep(50 * time.Millisecond) {
		if time.Since(start) > patience {
			tab.t.Fatalf("it never became true that %s\nconsole: %q", expression, tab.Errors())
		}
	}
}
