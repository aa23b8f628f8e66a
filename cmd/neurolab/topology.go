package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
)

func topologyCommand() *cobra.Command {
	var (
		opt     datasets.WiringOptions
		sensory []string
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:     "topology FILE",
		Short:   "Sort a wiring diagram into layers, and count its forward, cross and backward connections",
		Example: "  neurolab topology worm.csv --only chemical --sensory ASHL,ASHR",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := datasets.OpenWiring(args[0], opt)
			if err != nil {
				return err
			}
			for i := range sensory {
				sensory[i] = strings.TrimSpace(sensory[i])
			}
			partition, err := file.Partition(sensory...)
			if err != nil {
				return err
			}
			for _, note := range file.Notes {
				fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
			}
			summary := partition.Summary()
			if warning := summary.Warning(); warning != "" {
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s; --sensory a,b chooses the sensory neurons\n", warning)
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), summary)
			}
			printTopology(cmd.OutOrStdout(), summary)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&opt.Only, "only", "", "keep the connections of this `type`")
	flags.StringSliceVar(&sensory, "sensory", nil, "the sensory neurons' `names` (default: those with no input)")
	flags.StringVar(&opt.Layout, "layout", "", "`edges` or matrix (default: detected)")
	flags.StringVar(&opt.Header, "header", "", "`yes` or no: whether the first row names the columns (default: detected)")
	flags.BoolVar(&opt.Transpose, "transpose", false, "reverse every connection, for a matrix whose rows are the targets")
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	addTableFlags(cmd.Flags(), &opt.Table)
	return cmd
}

func printTopology(w io.Writer, s topology.Summary) {
	layers := "none"
	if len(s.Layers) > 0 {
		layers = strings.Trim(fmt.Sprint(s.Layers), "[]")
	}
	fmt.Fprintf(w, "neurons        %d\n  in S0, S1, … %s\n  unreachable  %d\n  motor        %d\n", s.Neurons, layers, s.Unreachable, s.Motor)
	fmt.Fprintf(w, "connections    %d\n  forward      %d\n  cross        %d\n  backward     %d\n", s.Connections, s.Forward, s.Cross, s.Backward)
}
