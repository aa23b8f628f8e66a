package main

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/portable"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// labCommand is what the JupyterLab of open calls. It is no part of the command's interface.
func labCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "lab", Hidden: true}
	cmd.AddCommand(
		&cobra.Command{Use: "save", Args: cobra.NoArgs, RunE: labSave},
		&cobra.Command{Use: "export FORMAT NOTEBOOK DIR", Args: cobra.ExactArgs(3), RunE: labExport},
	)
	return cmd
}

func labSave(cmd *cobra.Command, _ []string) error {
	data, err := io.ReadAll(cmd.InOrStdin())
	if err != nil {
		return err
	}
	n, err := ipynb.Parse(data)
	if err == nil {
		data, err = encodePortable(cmd, n)
	}
	if err == nil {
		_, err = cmd.OutOrStdout().Write(data)
	}
	return err
}

// encodePortable returns a notebook's file, with pictures.
func encodePortable(cmd *cobra.Command, n *ipynb.Notebook) ([]byte, error) {
	warnings, err := portable.Make(cmd.Context(), n)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return n.Encode()
}

// labExport prints the path of one file in DIR: the report, or a zip of it and its images.
func labExport(cmd *cobra.Command, args []string) error {
	f := reportFlags{exportFlags: exportFlags{format: args[0], dir: filepath.Join(args[2], "report"), showWarnings: true}, noRun: true}
	var made strings.Builder
	out := cmd.OutOrStdout()
	cmd.SetOut(&made)
	if err := f.run(cmd, []string{"./" + args[1]}); err != nil {
		return err
	}
	path := strings.TrimSuffix(made.String(), "\n")
	entries, err := os.ReadDir(f.dir)
	if err == nil && report.Format(f.format) == report.Markdown && len(entries) > 1 {
		path = filepath.Join(args[2], strings.TrimSuffix(filepath.Base(path), ".md")+".zip")
		err = cache.Stream(path, 0o600, func(w io.Writer) error {
			archive := zip.NewWriter(w)
			return errors.Join(archive.AddFS(os.DirFS(f.dir)), archive.Close())
		})
	}
	fmt.Fprintln(out, path)
	return err
}
