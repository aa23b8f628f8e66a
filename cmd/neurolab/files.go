package main

import "github.com/spf13/cobra"

// fileCommands are the commands that read a user's data file.
func fileCommands() []*cobra.Command {
	return []*cobra.Command{
		analyzeCommand(),
		eventsCommand(),
		infoCommand(),
		measureCommand(),
		rqaCommand(),
		topologyCommand(),
	}
}
