package main

import (
	"errors"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// addTableFlags lets the user overrule what is detected in a text table.
func addTableFlags(cmd *cobra.Command, opt *table.Options) {
	character := func(into *rune) func(string) error {
		return func(text string) error {
			if named, ok := map[string]string{"tab": "\t", `\t`: "\t", "space": " "}[text]; ok {
				text = named
			}
			if utf8.RuneCountInString(text) != 1 {
				return errors.New(`it must be one character, "tab" or "space"`)
			}
			*into, _ = utf8.DecodeRuneInString(text)
			return nil
		}
	}
	flags := cmd.Flags()
	flags.Func("separator", "the `character` between fields, or tab or space (default: detected)", character(&opt.Separator))
	flags.Func("decimal", "the decimal `mark`, . or , (default: detected)", character(&opt.Decimal))
	flags.StringVar(&opt.Encoding, "encoding", "", "the text's encoding `name`, such as windows-1251 (default: detected)")
	flags.IntVar(&opt.Skip, "skip", 0, "pass over this many `lines` at the top")
}
