package main

import (
	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// addTableFlags lets the user overrule what is detected in a text table.
func addTableFlags(cmd *cobra.Command, opt *table.Options) {
	character := func(into *rune) func(string) error {
		return func(text string) (err error) {
			*into, err = table.Character(text)
			return err
		}
	}
	flags := cmd.Flags()
	flags.Func("separator", "the `character` between fields, or tab or space (default: detected)", character(&opt.Separator))
	flags.Func("decimal", "the decimal `mark`, . or , (default: detected)", character(&opt.Decimal))
	flags.StringVar(&opt.Encoding, "encoding", "", "the text's encoding `name`, such as windows-1251 (default: detected)")
	flags.IntVar(&opt.Skip, "skip", 0, "pass over this many `lines` at the top")
}
