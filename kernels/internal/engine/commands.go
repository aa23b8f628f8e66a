package engine

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"go/token"
	"html"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

//go:embed help.md
var help string

var errWidgets = errors.New("GoNB's widget channel is not supported by this kernel; package plotting/live has sliders that need none")

// command carries out one special line.
func (r *run) command(ctx context.Context, c cells.Command) error {
	if c.IsShell() {
		return r.shell(ctx, c)
	}
	switch c.Name {
	case "%time", "%%time":
		return r.setTimed(c)
	case "%wasm", "%%gx":
		return fmt.Errorf("%s is not supported by this kernel", c.Name)
	case "%widgets", "%widgets_hb":
		return fmt.Errorf("%s: %w", c.Name, errWidgets)
	}
	do, known := commands[c.Name]
	if !known && strings.HasPrefix(c.Name, "%%") {
		return fmt.Errorf("%s is not a command, so the cell has not been run. %%help lists those there are", c.Name)
	} else if !known {
		r.warn("%s is not a command, and was skipped. %%help lists those there are.", c.Name)
		return nil
	}
	args, err := c.Args()
	if err != nil {
		return err
	}
	if err := do(r, invocation{ctx, args, c.Body}); err != nil {
		return fmt.Errorf("%s: %w", c.Name, err)
	}
	return nil
}

type invocation struct {
	context.Context
	args []string
	body string
}

var commands = map[string]func(*run, invocation) error{
	"%%": (*run).setArgs, "%main": (*run).setArgs, "%args": (*run).setArgs,
	"%exec": func(r *run, c invocation) error { c.args = c.args[1:]; return r.setArgs(c) },
	"%test": func(r *run, c invocation) error { r.test = true; return r.setArgs(c) },

	"%goflags":   (*run).goFlags,
	"%autoget":   always(func(r *run) { r.module.AutoGet = true }),
	"%noautoget": always(func(r *run) { r.module.AutoGet = false }),
	"%goworkfix": (*run).goWorkFix,
	"%track":     (*run).track, "%untrack": (*run).untrack,

	"%who": (*run).who, "%ls": (*run).list, "%list": (*run).list,
	"%rm": (*run).remove, "%remove": (*run).remove,
	"%reset": (*run).reset, "%autorun": (*run).setAutorun,

	"%env": (*run).setEnv, "%cd": (*run).changeDir,
	"%capture": (*run).capture, "%%writefile": (*run).writeFile,
	"%with_inputs":   always(func(r *run) { r.input = &wire.InputRequest{} }),
	"%with_password": always(func(r *run) { r.input = &wire.InputRequest{Password: true} }),

	"%help": always(func(r *run) { r.rich("text/markdown", help) }),
	"%version": always(func(r *run) {
		r.rich("text/markdown", fmt.Sprintf("**neurolab** %s, with %s", r.options.Version, r.module.GoVersion()))
	}),
}

// always makes a command that takes no arguments, and cannot fail.
func always(do func(*run)) func(*run, invocation) error {
	return func(r *run, _ invocation) error {
		do(r)
		return nil
	}
}

// Commands returns the name of each command that starts with %.
func Commands() []string {
	names := []string{"%%bash", "%%sh", "%%script", "%time", "%%time"}
	for name := range commands {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

func (r *run) rich(mime, text string) {
	r.out.display(wire.Display{Data: wire.TextBundle(map[string]string{mime: text})}, false, nil)
}

func (r *run) setArgs(c invocation) error {
	if len(c.args) > 0 {
		r.args = c.args
	}
	return nil
}

// setTimed leaves a %time with a statement to the program.
func (r *run) setTimed(c cells.Command) error {
	switch {
	case c.Name == "%%time" && c.Text != "":
		return fmt.Errorf("%%%%time takes nothing on its line, and times the lines below it; not %q", c.Text)
	case !r.cell.HasGo:
		return fmt.Errorf("%s has no Go to time", c.Name)
	}
	r.timed = r.timed || c.Text == ""
	return nil
}

func (r *run) goFlags(c invocation) error {
	if len(c.args) > 0 {
		r.module.Flags = slices.DeleteFunc(c.args, func(flag string) bool { return flag == "" })
	}
	r.say("%%goflags=%q", r.module.Flags)
	return nil
}

func (r *run) goWorkFix(invocation) error {
	replaced, err := r.module.ReplaceWorkspace()
	if err == nil {
		r.say("go.mod now replaces %q", replaced)
	}
	return err
}

// track only keeps the list: completion here always reads files as they are now.
func (r *run) track(c invocation) error {
	for _, path := range c.args {
		if path = r.resolve(path); !slices.Contains(r.tracked, path) {
			r.tracked = append(r.tracked, path)
		}
	}
	r.say("Tracked: %q", r.tracked)
	return nil
}

func (r *run) untrack(c invocation) error {
	if len(c.args) == 0 {
		return errors.New("name a path, or the start of several followed by ...") //nolint:revive,staticcheck // the dots are syntax
	}
	for _, arg := range c.args {
		path, prefix := strings.CutSuffix(arg, "...")
		path = r.resolve(path)
		r.tracked = slices.DeleteFunc(r.tracked, func(t string) bool { return t == path || prefix && strings.HasPrefix(t, path) })
	}
	return r.track(invocation{})
}

func (r *run) list(invocation) error {
	var b strings.Builder
	for _, kind := range []token.Token{token.IMPORT, token.CONST, token.TYPE, token.VAR, token.FUNC} {
		if keys := slices.DeleteFunc(r.memory.Keys(kind), plain.Added); len(keys) > 0 {
			fmt.Fprintf(&b, "<dt>%v</dt><dd><code>%s</code></dd>", kind, html.EscapeString(strings.Join(keys, ", ")))
		}
	}
	if b.Len() == 0 {
		b.WriteString("<dt>Nothing is remembered.</dt>")
	}
	r.rich("text/html", "<dl>"+b.String()+"</dl>")
	return nil
}

func (r *run) remove(c invocation) error {
	for _, key := range c.args {
		found, kept := false, r.book.Keeps(key)
		r.book.Forget(key)
		delete(r.declarers, key)
		if r.memory, found = r.memory.Remove(key); found || kept {
			r.say("Forgot %s.", key)
		} else {
			r.warn("Nothing is remembered as %s. %%ls lists the keys.", key)
		}
	}
	return nil
}

func (r *run) reset(c invocation) error {
	switch {
	case len(c.args) == 0:
		r.memory = cells.Memory{}
		r.book.ForgetAll()
		clear(r.locals)
		clear(r.declarers)
		r.say("Forgot every declaration.")
	case !slices.Equal(c.args, []string{"go.mod"}):
		return fmt.Errorf("it takes nothing, or go.mod; not %q", c.args)
	}
	return r.module.Reset()
}
