package neurolab_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab"
)

// These are the rules in docs/architecture.md.
func TestPackagesKeepToTheirLayers(t *testing.T) {
	for packages, forbidden := range map[string]string{
		"./neuro/...":          `^/(datasets|plotting|kernels|notebooks|internal)`,
		"./neuro/analysis/...": `^/neuro/models`,
		"./kernels/...":        `^/(neuro|datasets|plotting|notebooks)`,
		"./neuro/... ./datasets ./notebooks/... ./plotting ./plotting/live": `^gonum.org/v1/plot`,
		"./...": `janpfeifer`,
	} {
		out, err := exec.Command("go", append([]string{"list", "-deps"}, strings.Fields(packages)...)...).Output()
		if err != nil {
			t.Fatal(err)
		}
		if found := regexp.MustCompile("(?m)"+forbidden+".*").FindAllString(strings.ReplaceAll(string(out), neurolab.Module, ""), -1); found != nil {
			t.Errorf("%s imports %q", packages, found)
		}
	}
}
