package datasets_test

import (
	"fmt"
	"log"

	"github.com/neurolab-go/neurolab/datasets"
)

// A file of your own is opened with [datasets.Open], and read in the same way.
func ExampleRecording_Read() {
	rec, err := datasets.SimulatedEEG()
	if err != nil {
		log.Fatal(err)
	}
	x, err := rec.Read(datasets.Window{Channels: []string{"unit 0", "unit 3"}, Start: 2, Duration: 0.5})
	fmt.Println(x, x.Start, err)
	// Output: 200 samples × 2 channels at 400 Hz 2 <nil>
}
