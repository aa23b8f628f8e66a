// Command neurolab opens, runs, checks and exports neurodynamics notebooks,
// and applies their methods to recordings. See docs/commands.md.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/internal/cache"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := rootCommand().ExecuteContext(ctx)
	if err != nil && ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "neurolab:", err)
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "neurolab",
		Short:             "Neurodynamics papers as Go notebooks, and their methods for your recordings",
		SilenceUsage:      true,
		SilenceErrors:     true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return cache.Anchor() },
	}
	root.Version, _ = version()
	root.AddCommand(openCommand(), runCommand(), reportCommand(), checkCommand(), kernelCommand(), doctorCommand(), labCommand())
	root.AddCommand(fileCommands()...)
	return root
}

// printJSON writes v as the whole of a command's output.
func printJSON[T any](w io.Writer, v T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(v)
}
