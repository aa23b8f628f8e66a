package main

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// addTableFlags lets the user overrule what is detected in a text table.
func addTableFlags(flags *pflag.FlagSet, opt *table.Options) {
	flags.Var((*character)(&opt.Separator), "separator", "the character between fields, or tab or space (default: detected)")
	flags.Var((*character)(&opt.Decimal), "decimal", "the decimal `mark`, . or , (default: detected)")
	flags.StringVar(&opt.Encoding, "encoding", "", "the text's encoding `name`, such as windows-1251 (default: detected)")
	flags.IntVar(&opt.Skip, "skip", 0, "pass over this many `lines` at the top")
}

// character is the value of a flag that takes one.
type character rune

func (c *character) Set(text string) error {
	r, err := table.Character(text)
	*c = character(r)
	return err
}

func (c *character) String() string {
	return strings.NewReplacer("\x00", "", "\t", "tab", " ", "space").Replace(string(rune(*c)))
}

func (*character) Type() string { return "character" }
