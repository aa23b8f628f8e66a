package datasets

import _ "embed" // for the shipped recording

//go:embed data/example.csv
var exampleTable string

// SimulatedEEG returns the shipped example of a recording. It is not from a
// brain: it is the first layer of our KIII model (package kset), which is shown
// three stimuli in random order, with rests between them. Its annotations say when.
func SimulatedEEG() (*Recording, error) {
	return describe("simulated EEG (KIII model)", Options{}, inMemory(exampleTable))
}
