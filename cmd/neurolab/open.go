package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

func openCommand() *cobra.Command {
	var (
		server    jupyter.Server
		kernel    string
		noBrowser bool
	)
	cmd := &cobra.Command{
		Use:   "open [NOTEBOOK]",
		Short: "Open the notebooks in JupyterLab",
		Long: "Open the notebooks in JupyterLab, which the first run installs in your cache. With none named, it starts at 00-start.\n" +
			"Outside a clone, they are laid out in ./notebooks, with the manual; a file that you have changed is never overwritten.",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			server.Browser, server.Warnings = !noBrowser, os.Stderr
			first := workspace.Start
			if kernel == "gonb" {
				first = workspace.Shipped()[0]
			}
			return open(cmd, server, kernel, append(args, first)[0])
		},
	}
	addKernelFlag(cmd, &kernel)
	cmd.Flags().BoolVar(&noBrowser, "no-browser", false, "only print the URL")
	cmd.Flags().IntVar(&server.Port, "port", 0, "serve on port `N` (default 8888, or any that is free)")
	return cmd
}

func open(cmd *cobra.Command, server jupyter.Server, kernel, name string) error {
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	// Whatever can be refused is refused before the install.
	if _, err := workspace.Find(dir, name); err != nil {
		return err
	}
	// The reader can mend a cell, so none is refused. A file that does not load is for JupyterLab to explain.
	if jobs, err := runner.Load([]string{name}, nil); err == nil {
		runner.Warn(jobs, kernel, cmd.ErrOrStderr())
	}
	library, err := workspace.Library(dir)
	if err != nil {
		return err
	}
	if server.Kernel, err = jupyter.KernelSpec(kernel, library); err != nil {
		return err
	}
	if _, err := jupyter.ChoosePort(server.Port); err != nil {
		return err
	}
	environment, err := jupyter.Prepare(cmd.Context(), cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	notices, err := workspace.Prepare(dir)
	if err != nil {
		return err
	}
	for _, notice := range notices {
		fmt.Fprintln(cmd.ErrOrStderr(), notice)
	}
	first, err := workspace.Find(dir, name)
	if err != nil {
		return err
	}
	server.Root = dir
	if server.File, err = filepath.Rel(dir, first.Path); err != nil || !filepath.IsLocal(server.File) {
		server.Root, server.File = filepath.Split(first.Path)
	}
	return server.Serve(cmd.Context(), environment, func(url string) {
		fmt.Fprintln(cmd.ErrOrStderr(), "JupyterLab is running at this address. Ctrl-C stops it.")
		fmt.Fprintln(cmd.OutOrStdout(), url)
	})
}
