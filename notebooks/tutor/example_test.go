package tutor_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/notebooks/tutor"
)

func ExampleFiringRate() {
	perMillisecond := func(spikes, ms int) float64 { return float64(spikes) / float64(ms) }
	perSecond := func(spikes, ms int) float64 { return 1000 * perMillisecond(spikes, ms) }
	fmt.Println(tutor.FiringRate(perMillisecond), tutor.FiringRate(perSecond))
	// Output: false true
}
