package runner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// exited matches all that a kernel says of a shell command's failure, since its cell stays ok. A stock GoNB does not name the command.
var exited = regexp.MustCompile(`(?m)(exit status \d+|signal: [a-z ]+?)(?:, from ([!%].*))?$`)

// failedCommands describes each ! line or script cell that has failed in the notebook's outputs.
func failedCommands(n *ipynb.Notebook, kernel string) (all []string) {
	for _, c := range n.Cells {
		split, _ := cells.SplitPlain(string(c.Source)) // it has run
		var lines []string
		for _, command := range split.Commands {
			if command.IsShell() {
				lines = append(lines, command.String())
			}
		}
		for _, o := range c.Outputs {
			if o.Name != "stderr" || o.Text == nil || lines == nil {
				continue
			}
			for _, m := range exited.FindAllStringSubmatch(string(*o.Text), -1) {
				if m[2] == "" && kernel == "gonb" {
					m[2] = strings.Join(lines, " or ")
				} else if !slices.Contains(lines, m[2]) {
					continue
				}
				all = append(all, fmt.Sprintf("cell %d went on after this failed with %s: %s", c.Number(), m[1], m[2]))
			}
		}
	}
	return all
}
