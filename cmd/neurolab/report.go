package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/ledger"
)

// exportFlags are those of every command that writes reports.
type exportFlags struct {
	dir, format string
	hideCode    bool
	// showWarnings puts them in the report too, for a reader who has no terminal in front of them.
	showWarnings bool
}

func (f *exportFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.dir, "output", "o", "reports", "write in the folder `DIR`")
	f.addFormat(cmd)
}

func (f *exportFlags) addFormat(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.format, "format", string(report.HTML), "the report's format: html, pdf or md")
	cmd.Flags().BoolVar(&f.hideCode, "hide-code", false, "leave the code out")
}

// writer returns a writer that is ready, or why there can be none.
func (f *exportFlags) writer(cmd *cobra.Command) (report.Writer, error) {
	w := report.Writer{Dir: f.dir, Format: report.Format(f.format), HideCode: f.hideCode, ShowWarnings: f.showWarnings, Version: cmd.Root().Version,
		Warn: func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }}
	return w, w.Prepare()
}

// words returns the flags that change a report's content, for its footer.
func (f *exportFlags) words() []string {
	var words []string
	if f.format != string(report.HTML) {
		words = []string{"--format", f.format}
	}
	if f.hideCode {
		words = append(words, "--hide-code")
	}
	return words
}

// export writes a report, and prints its path.
func export(cmd *cobra.Command, w report.Writer, r report.Report) error {
	path, err := w.Write(cmd.Context(), r)
	if err == nil {
		fmt.Fprintln(cmd.OutOrStdout(), path)
	}
	return err
}

type reportFlags struct {
	exportFlags
	settings []string
	kernel   string
	noRun    bool

	noExercises bool
}

func reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report [NOTEBOOK...]",
		Short: "Run notebooks and export them as HTML, PDF or Markdown",
		Long: "Run notebooks, and write a report named after each. With none given, write 01 to 08 and an index.\n" +
			"An HTML report is one file that needs no network, and its figures stay interactive.",
		Example: "  neurolab report\n  neurolab report nds -p seed=2 --format pdf\n  neurolab report mine.ipynb --no-run --hide-code",
		RunE:    f.run,
	}
	f.add(cmd)
	addParameterFlag(cmd, &f.settings)
	addKernelFlag(cmd, &f.kernel)
	cmd.Flags().BoolVar(&f.noRun, "no-run", false, "export the saved outputs, with a mark on any that is out of date")
	cmd.Flags().BoolVar(&f.noExercises, "no-exercises", false, "leave out the exercises, with their hints and solutions")
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	if f.noRun && f.settings != nil {
		return errors.New("-p cannot change saved outputs; leave out either it or --no-run")
	}
	jobs, err := runner.Load(args, f.settings)
	if err == nil && !f.noRun {
		err = runner.Admit(jobs, f.kernel, cmd.ErrOrStderr())
	}
	if err != nil {
		return err
	}
	var reports []report.Report
	for i, job := range jobs {
		if slices.ContainsFunc(reports, func(r report.Report) bool { return r.Name == job.Name }) {
			return fmt.Errorf("two notebooks are named %s, so one report would replace the other; export them to different folders", job.Name)
		}
		if f.noExercises {
			job.DropExercises()
		}
		name := job.Name
		if len(args) > 0 {
			name = args[i]
		}
		reports = append(reports, report.Report{Notebook: job.Notebook, Name: job.Name, Dir: job.Dir, Command: f.command(name, job.Settings)})
	}
	w, err := f.writer(cmd)
	if err != nil {
		return err
	}
	for i, job := range jobs {
		if !f.noRun {
			err = job.Run(cmd.Context(), runner.Options{Kernel: f.kernel, Log: cmd.ErrOrStderr()})
		} else if !slices.ContainsFunc(job.Cells, func(c *ipynb.Cell) bool { return len(c.Outputs) > 0 }) {
			w.Warn(job.Name + " has no saved outputs; leave out --no-run to make them")
			if f.showWarnings {
				reports[i].Notices = []string{"This notebook has no saved outputs. Run its cells, and export it again."}
			}
		} else {
			reports[i].Ledger = ledger.Of(job.Path)
		}
		if err == nil {
			err = export(cmd, w, reports[i])
		}
		if err != nil {
			return err
		}
	}
	if len(args) > 0 {
		return nil
	}
	index, err := w.WriteIndex(cmd.Context(), reports)
	if err == nil {
		fmt.Fprintln(cmd.OutOrStdout(), index)
	}
	return err
}

// command returns the words that make one notebook's report again.
func (f *reportFlags) command(name string, settings []string) []string {
	words := []string{"neurolab", "report", name}
	for _, setting := range settings {
		words = append(words, "-p", setting)
	}
	if f.noRun {
		words = append(words, "--no-run")
	}
	if f.noExercises {
		words = append(words, "--no-exercises")
	}
	return append(words, f.words()...)
}
