package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels"
)

func kernelCommand() *cobra.Command {
	var prefix string
	install := &cobra.Command{
		Use:   "install",
		Short: "Register the kernel for your own Jupyter or VS Code",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			done, err := jupyter.Install(prefix)
			for _, line := range done {
				fmt.Fprintln(cmd.OutOrStdout(), line)
			}
			return err
		},
	}
	install.Flags().StringVar(&prefix, "prefix", "", "register it in `DIR`/share/jupyter, not for the user")
	serve := &cobra.Command{
		Use:   "serve CONNECTION-FILE",
		Short: "Be the kernel; Jupyter runs this",
		Args:  cobra.ExactArgs(1),
		RunE:  func(_ *cobra.Command, args []string) error { return serveKernel(args[0]) },
	}
	cmd := &cobra.Command{Use: "kernel", Short: "Register or serve the Go kernel", Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() }}
	cmd.AddCommand(install, serve)
	return cmd
}

func serveKernel(connectionFile string) error {
	// To a kernel, an interrupt means the cell.
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	// A log that nobody reads any more must not end it before it has cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	library, err := workspace.Library(".", os.Getenv(jupyter.EnvLibrary))
	if err != nil {
		return err
	}
	version, commit := version()
	return kernels.Serve(ctx, connectionFile, kernels.Options{Library: library, Version: version, Commit: commit}, interrupts)
}
