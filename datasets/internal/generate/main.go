// Command generate makes the files in datasets/data that come from our models.
// Run it with "go generate ./datasets".
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/models/reading"
)

func main() {
	if err := errors.Join(example("data/example.csv"), weights("data/reading.weights")); err != nil {
		log.Fatal(err)
	}
}

func weights(path string) error {
	lex, err := datasets.Lexicon()
	if err != nil {
		return err
	}
	trained, err := reading.Train(context.Background(), lex, 250, 1)
	if err != nil {
		return err
	}
	score, err := trained.Model.Score()
	if err != nil {
		return err
	}
	fmt.Printf("%s: %d of %d words read, %d of %d links right\n", path, score.Read, len(lex.Words), score.Links, 6*len(lex.Words))
	var file bytes.Buffer
	if err := datasets.WriteWeights(&file, trained.Model); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
