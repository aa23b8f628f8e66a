package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/studies"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// deliver writes the table and its report. It removes the parts, unless a file is left to mend.
func (f *measureFlags) deliver(cmd *cobra.Command, args []string, table *studies.Table, log studies.Log, parts string) (err error) {
	path := f.sources.Output
	asJSON := f.asJSON || strings.EqualFold(filepath.Ext(path), ".json")
	if path == "" {
		err, asJSON = table.Write(cmd.OutOrStdout(), asJSON, false), false
		if f.report.dir != "" {
			path = filepath.Join(f.report.dir, "study.csv")
		}
	}
	if err == nil && path != "" {
		err = cache.Stream(path, 0o666, func(w io.Writer) error { return table.Write(w, asJSON, true) })
	}
	if err == nil && parts != "" && table.Failed == nil {
		err = studies.Discard(parts)
	}
	if err != nil {
		return err
	}
	if table.Lacking > 0 {
		log("note", fmt.Sprintf("%d of the %d rows have no value, and say why", table.Lacking, table.Rows))
	}
	if table.Tests > 1 {
		log("note", fmt.Sprintf("of %d tests, chance alone gives up to %.3g with p ≤ 0.05; p_adjusted allows for that", table.Tests, 0.05*float64(table.Tests)))
	}
	if f.report.dir != "" && table.Lacking < table.Rows {
		err = f.draw(cmd, args, path)
	} else if f.report.dir != "" {
		err = errors.New("no row has a value, so there is nothing to report")
	}
	return errors.Join(err, table.Err())
}

func (f *measureFlags) draw(cmd *cobra.Command, args []string, table string) error {
	job, err := runner.LoadOriginal("08-your-study", []string{"file=" + table})
	if err != nil {
		return err
	}
	w, err := f.report.writer(cmd)
	if err == nil {
		err = job.Run(cmd.Context(), runner.Options{Kernel: f.kernel, Log: cmd.ErrOrStderr()})
	}
	if err != nil {
		return err
	}
	words := append([]string{"neurolab", "measure"}, args...)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	if f.sources.Output == "" { // the table has standard output
		cmd.SetOut(cmd.ErrOrStderr())
	}
	return export(cmd, w, report.Report{Notebook: job.Notebook, Name: filepath.Base(table), Dir: job.Dir, Command: words, Notices: notices(f.said)})
}

// notices gathers what was said while measuring, the warnings first, for the top of the report.
func notices(said []string) []string {
	const most = 15
	if len(said) == 0 {
		return nil
	}
	isNote := func(text string) bool { return strings.HasPrefix(text, "note") }
	lines := slices.Concat(slices.DeleteFunc(slices.Clone(said), isNote), sweep.Where(said, isNote))
	if len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("and %d more, which the command has printed", len(lines)-most))
	}
	return []string{"While measuring:\n" + strings.Join(lines, "\n")}
}
