// Package cells holds GoNB's rules for a cell: how its text divides into
// special commands and Go, which declarations are remembered, and how they make
// one program. It runs nothing.
package cells

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A Command is a line that starts with % or !.
type Command struct {
	// Name is "!", "!*", or a word with its signs: "%env", "%%bash".
	Name string
	// Text is the rest of the line.
	Text string
	// Body is the rest of the cell, for a command that starts with %%.
	Body string
}

// IsShell reports whether the command runs a program: it is a ! line, or a script cell.
func (c Command) IsShell() bool {
	return slices.Contains([]string{"!", "!*", "%%bash", "%%sh", "%%script"}, c.Name)
}

// String returns the command's line.
func (c Command) String() string {
	if strings.HasPrefix(c.Name, "!") || c.Text == "" {
		return c.Name + c.Text
	}
	return c.Name + " " + c.Text
}

// Args splits the command's text on blanks. Double quotes group, and take \n,
// \t, \" and \\ inside.
func (c Command) Args() ([]string, error) {
	var (
		args                    []string
		word                    strings.Builder
		started, quoted, escape bool
	)
	for _, r := range c.Text + " " {
		switch {
		case escape:
			if i := strings.IndexRune(`nt"\`, r); i >= 0 {
				word.WriteByte("\n\t\"\\"[i])
			} else {
				word.WriteString(`\` + string(r))
			}
			escape = false
		case quoted && r == '\\':
			escape = true
		case r == '"':
			quoted, started = !quoted, true
		case quoted || r != ' ' && r != '\t':
			word.WriteRune(r)
			started = true
		case started:
			args, started = append(args, word.String()), false
			word.Reset()
		}
	}
	if quoted {
		return nil, fmt.Errorf("%s has a quotation mark that is never closed", c.Name)
	}
	return args, nil
}

// A Cell is a cell's text, divided.
type Cell struct {
	// Count is the execution count, and ID the front end's name for the cell, if any.
	Count int
	ID    string
	// Label names a cell that has no count, such as one that is only in the saved file.
	Label string
	// Lines is the text as written.
	Lines    []string
	Commands []Command
	// Go is the cell's code as a Go file. Its first line is the package clause,
	// and line n+1 is the cell's line n.
	Go string
	// Plain is set for a cell with statements and no %%. Its Go has its lines twice:
	// with the declarations alone, and then, as the body of main, with the statements alone.
	Plain bool
	// HasGo is false for a cell of commands and blank lines alone.
	HasGo bool
	// Continues says that the last command's last line ends in a backslash.
	Continues bool
}

const (
	header   = "package main\n"
	mainHead = "func main() { flag.Parse()"
)

var (
	commandLine   = regexp.MustCompile(`^(?://gonb:)?(!\*?|%%?[^\s"]*)(.*)$`)
	packageClause = regexp.MustCompile(`^package\s+\w+\s*(//.*)?$`)
)

// Split divides a cell's text. It fails where its commands contradict each other.
func Split(text string) (*Cell, error) { return split(text, false) }

// split takes %time and %%time as our kernel does, if it is timing.
func split(text string, timing bool) (*Cell, error) {
	c := &Cell{Lines: strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")}
	code := make([]string, len(c.Lines))
	var (
		within     string // what would end the raw string or comment that is open
		opened     bool
		mainLine   int
		hasPackage bool
	)
	for n := 0; n < len(c.Lines); n++ {
		line := c.Lines[n]
		m := commandLine.FindStringSubmatch(line)
		if within != "" || m == nil {
			if within == "" && !opened && !hasPackage && packageClause.MatchString(line) {
				hasPackage = true
				continue
			}
			code[n], within = line, stillOpen(line, within)
			continue
		}
		first := n
		if timing && m[1] == "%time" && strings.TrimSpace(m[2]) != "" {
			c.Commands = append(c.Commands, Command{Name: m[1], Text: strings.TrimSpace(m[2])})
			code[n], within = strings.Repeat(" ", len(line)-len(m[2])-len(Timed))+Timed+m[2], stillOpen(m[2], "")
			continue
		}
		for strings.HasSuffix(m[2], `\`) && !c.Continues {
			m[2] = strings.TrimSuffix(m[2], `\`) + " "
			if c.Continues = n+1 == len(c.Lines); !c.Continues {
				n++
				m[2] += strings.TrimPrefix(c.Lines[n], "//gonb:")
			}
		}
		command := Command{Name: m[1], Text: strings.TrimSpace(m[2])}
		if flags, ok := strings.CutPrefix(command.Name, "%%-"); ok {
			command = Command{Name: "%%", Text: "-" + flags + m[2]}
		}
		switch name := command.Name; {
		case name == "%%" || name == "%main" || name == "%exec":
			if mainLine > 0 {
				return c, fmt.Errorf("line %d has %s, but line %d has already given the cell its main", first+1, name, mainLine)
			}
			mainLine, opened = first+1, name != "%exec"
			if code[first] = mainHead; !opened {
				function, _, _ := strings.Cut(command.Text, " ")
				if function == "" {
					return c, fmt.Errorf("%s needs the name of a function", name)
				}
				code[first] += "; " + function + "() }"
			}
		case strings.HasPrefix(name, "%%") && first > 0:
			return c, fmt.Errorf("%s must be the cell's first line, not line %d", name, first+1)
		case strings.HasPrefix(name, "%%") && (name != "%%time" || !timing):
			command.Body = strings.Join(c.Lines[n+1:], "\n")
			n = len(c.Lines)
		}
		c.Commands = append(c.Commands, command)
	}
	body := strings.Join(code, "\n")
	c.HasGo = strings.TrimSpace(body) != ""
	if c.Go = header + body; opened {
		c.Go += "\n}"
	}
	return c, nil
}

// stillOpen takes what would end the raw string or comment that is open before
// a line, and returns the same for after it.
func stillOpen(line, end string) string {
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		switch {
		case (end == `"` || end == "'") && rest[0] == '\\':
			i++
		case end != "":
			if strings.HasPrefix(rest, end) {
				i, end = i+len(end)-1, ""
			}
		case strings.HasPrefix(rest, "//"):
			return ""
		case strings.HasPrefix(rest, "/*"):
			i, end = i+1, "*/"
		case strings.ContainsRune("`\"'", rune(rest[0])):
			end = rest[:1]
		}
	}
	if end == `"` || end == "'" {
		return ""
	}
	return end
}
