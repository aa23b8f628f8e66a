package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/notebooks/claims"
)

func addKernelFlag(cmd *cobra.Command, kernel *string) {
	cmd.Flags().StringVar(kernel, "kernel", "neurolab", "the kernel: neurolab, or gonb for a stock GoNB on PATH")
}

func addParameterFlag(cmd *cobra.Command, settings *[]string) {
	cmd.Flags().StringArrayVarP(settings, "parameter", "p", nil, "set `name=value` in the cell tagged parameters; may be repeated")
}

func runCommand() *cobra.Command {
	var (
		settings       []string
		kernel, output string
	)
	cmd := &cobra.Command{
		Use:     "run NOTEBOOK",
		Short:   "Execute a notebook, with no Python",
		Long:    "Execute a notebook, and print what its cells print and their last expressions. The notebook's own file is never changed.",
		Example: "  neurolab run intermittency -p seed=2 -o seed2.ipynb",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			jobs, err := runner.Load(args, settings)
			if err != nil {
				return err
			}
			job := jobs[0]
			if err := runner.Admit(jobs, kernel, cmd.ErrOrStderr()); err != nil {
				return err
			}
			if err := checkOutput(output, job.Path); err != nil {
				return err
			}
			failure := job.Run(cmd.Context(), runner.Options{Kernel: kernel, Log: cmd.ErrOrStderr(), Print: cmd.OutOrStdout()})
			if output == "" || !job.Ran {
				return failure
			}
			return errors.Join(failure, save(cmd, job, output, failure != nil))
		},
	}
	addParameterFlag(cmd, &settings)
	addKernelFlag(cmd, &kernel)
	cmd.Flags().StringVarP(&output, "output", "o", "", "save the notebook with its outputs as `OUT.ipynb`")
	return cmd
}

// save writes a notebook that has run. One that has failed goes beside the output, which may hold a good run.
func save(cmd *cobra.Command, job *runner.Job, output string, failed bool) error {
	cmd.SetContext(context.WithoutCancel(cmd.Context())) // an interrupt is one way to fail
	data, err := encodePortable(cmd, job.Notebook)
	if err != nil {
		return err
	}
	if !failed {
		return cache.Write(output, data, 0o666)
	}
	path, err := job.SaveFailed(output, data)
	if err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "The outputs so far, with the error, are in %s.\n", path)
	}
	return err
}

// checkOutput refuses, before a long run, a file that could not or should not be written after it.
func checkOutput(output, source string) error {
	if output == "" {
		return nil
	}
	to, err := os.Stat(output)
	from, _ := os.Stat(source) // the command's own copy has no file
	switch {
	case err == nil && to.IsDir():
		return fmt.Errorf("%s is a folder; -o takes the name of a file", output)
	case err == nil && os.SameFile(from, to):
		return errors.New("-o names the notebook itself, which is never changed; choose another file")
	case err == nil && !to.Mode().IsRegular():
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(output), 0o777); err != nil {
		return err
	}
	return cache.Writable(filepath.Dir(output))
}

func checkCommand() *cobra.Command {
	var (
		settings           []string
		kernel             string
		asJSON, asMarkdown bool
	)
	cmd := &cobra.Command{
		Use:   "check [NOTEBOOK...]",
		Short: "Test the papers' claims",
		Long: "Run notebooks, the five papers' by default, and print each claim with its verdict.\n" +
			"A claim that is not reproduced is a result, so the exit status is still 0.",
		Example: "  neurolab check intermittency -p seed=2 --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = []string{"intermittency", "nds", "stability", "visualisation", "kiv"}
			}
			jobs, err := runner.Load(args, settings)
			if err != nil {
				return err
			}
			if err := runner.Admit(jobs, kernel, cmd.ErrOrStderr()); err != nil {
				return err
			}
			all := []claims.Result{}
			for _, job := range jobs {
				if err := job.Run(cmd.Context(), runner.Options{Kernel: kernel, Log: cmd.ErrOrStderr()}); err != nil {
					return err
				}
				results, err := notebook.Claims(job.Notebook, job.Name)
				if err != nil {
					return err
				}
				if all = append(all, results...); len(results) == 0 {
					fmt.Fprintf(cmd.ErrOrStderr(), "%s shows no claims\n", job.Name)
				} else if asMarkdown {
					fmt.Fprintf(cmd.OutOrStdout(), "## %s\n\n%s\n\n", job.Name, report.ClaimsTable(results))
				} else if !asJSON {
					fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s\n", job.Name, claims.Text(results))
				}
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), all)
			}
			return nil
		},
	}
	addParameterFlag(cmd, &settings)
	addKernelFlag(cmd, &kernel)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the claims as JSON")
	cmd.Flags().BoolVar(&asMarkdown, "markdown", false, "print them as Markdown tables")
	cmd.MarkFlagsMutuallyExclusive("json", "markdown")
	return cmd
}
