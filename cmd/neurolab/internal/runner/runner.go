// Package runner takes notebooks from their names to their outputs: it finds
// them, sets their parameters, and runs each on a kernel of its own.
package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/process"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels/client"
)

// A Job is a notebook with its parameters set.
type Job struct {
	*ipynb.Notebook
	// Name is that of its file, without the extension.
	Name string
	// Path is absolute, or "" for the command's own copy.
	Path string
	// Dir is where its cells run: beside it, as in Jupyter, if it has a Path.
	Dir string
	// Settings are the name=value pairs that were applied to it.
	Settings []string
	// Ran is set once a kernel has begun on it, so that its outputs are of this run.
	Ran bool

	// inputs are the files that the settings have been taken to name, and guesses say so where that is not sure.
	inputs  []input
	guesses []string
}

// Load finds notebooks by path or short name, all the shipped ones by default,
// and applies name=value settings. Each must suit one of the notebooks at least.
func Load(names, settings []string) ([]*Job, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		names = workspace.Shipped()
	}
	var jobs []*Job
	for _, name := range names {
		file, err := workspace.Find(dir, name)
		if err != nil {
			return nil, err
		}
		job, err := newJob(file, dir)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, job)
	}
	return jobs, apply(jobs, settings, dir)
}

// LoadOriginal is [Load] for the command's own copy of a shipped notebook,
// whatever the user has made of theirs. It is for a report on their data, so it has no exercises.
func LoadOriginal(name string, settings []string) (*Job, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	file, err := workspace.Original(name)
	if err != nil {
		return nil, err
	}
	job, err := newJob(file, dir)
	if err != nil {
		return nil, err
	}
	job.DropExercises()
	return job, apply([]*Job{job}, settings, dir)
}

// DropExercises takes out the cells that only teach.
func (j *Job) DropExercises() {
	j.Cells = slices.DeleteFunc(j.Cells, func(c *ipynb.Cell) bool { return c.Tagged("exercise") || c.Tagged("lesson") })
}

func newJob(file workspace.Notebook, dir string) (*Job, error) {
	n, err := ipynb.Parse(file.Data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	if file.Path != "" {
		dir = filepath.Dir(file.Path)
	}
	return &Job{Notebook: n, Name: file.Name, Path: file.Path, Dir: dir}, nil
}

func apply(jobs []*Job, settings []string, dir string) error {
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return fmt.Errorf("-p takes name=value, not %q", setting)
		}
		var known []notebook.Parameter
		applied := false
		for _, j := range jobs {
			all := notebook.Parameters(j.Notebook)
			known = append(known, all...)
			i := slices.IndexFunc(all, func(p notebook.Parameter) bool { return p.Name == name })
			if i < 0 {
				continue
			}
			if err := notebook.Set(j.Notebook, name, j.locate(all[i], value, dir)); err != nil {
				return fmt.Errorf("%s: %w", j.Name, err)
			}
			j.Settings, applied = append(j.Settings, setting), true
		}
		if !applied {
			return notebook.UnknownParameter(name, known)
		}
	}
	return nil
}

// Options say how to run a job.
type Options struct {
	// Kernel is "neurolab" or "gonb"; "" means the first.
	Kernel string
	// Log takes progress and what the cells write to standard error.
	Log io.Writer
	// Print takes what they write to standard output, unless it is nil.
	Print io.Writer
}

func (j *Job) inAnotherLanguage() bool { return j.Language() != "" && j.Language() != "go" }

// Run executes the job's notebook, and leaves the outputs in it.
func (j *Job) Run(ctx context.Context, o Options) error {
	if j.inAnotherLanguage() {
		return fmt.Errorf("%s is a %s notebook, and only Go ones can be run", j.Name, j.Language())
	}
	library, err := workspace.Library(j.Dir, ".")
	if err != nil {
		return err
	}
	if o.Kernel == "" {
		o.Kernel = "neurolab"
	}
	spec, err := jupyter.KernelSpec(o.Kernel, library)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "neurolab-run-")
	if err != nil {
		return fmt.Errorf("no temporary folder can be made (%w); set TMPDIR to another", err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // it is in the system's temporary folder
	spec.Env[ipynb.EnvPath] = filepath.Join(dir, "plan.ipynb")
	plan, err := notebook.Plan(j.Notebook)
	// Read-only, so that the kernel keeps no ledger of a file that is about to go.
	if err = errors.Join(err, os.WriteFile(spec.Env[ipynb.EnvPath], plan, 0o400)); err != nil {
		return err
	}
	kernel, err := client.Start(ctx, spec.Command(j.Dir))
	if err != nil {
		return err
	}
	for _, guess := range j.guesses {
		fmt.Fprintf(o.Log, "warning: %s: %s\n", j.Name, guess)
	}
	w := newWatcher(j.Name, o)
	err = notebook.Run(ctx, j.Notebook, kernel.Client, w)
	if err != nil && process.Starved(kernel.Log()) {
		err = fmt.Errorf("%w, for want of memory: %s", err, process.MoreMemory)
	}
	j.Ran = true
	w.finish()
	for _, warning := range append(failedCommands(j.Notebook, o.Kernel), j.overwritten()...) {
		fmt.Fprintf(o.Log, "warning: %s: %s\n", j.Name, warning)
	}
	if err = errors.Join(err, kernel.Close()); err != nil {
		return fmt.Errorf("%s: %w", j.Name, err)
	}
	return nil
}
