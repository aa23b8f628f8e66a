// Command timemeasures is neurolab's side of scripts/compare_measures.py. It times one
// analysis of a .npy series, and prints as JSON its processor time and what it gave.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "timemeasures:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return fmt.Errorf("it takes a file, and a measure or IAAFT's ROUNDS,SEED, and was given %q", args)
	}
	x, err := datasets.Load(args[0])
	if err != nil {
		return err
	}
	var result struct {
		CPU    float64   `json:"cpu"`
		Values []float64 `json:"values"`
	}
	before := used()
	if result.Values, err = analyse(x, args[1]); err != nil {
		return err
	}
	result.CPU = (used() - before).Seconds()
	return json.NewEncoder(os.Stdout).Encode(result)
}

func analyse(x *neuro.Trajectory, what string) ([]float64, error) {
	var method signal.IAAFT
	var seed uint64
	if _, err := fmt.Sscanf(what, "%d,%d", &method.Rounds, &seed); err == nil {
		y, err := method.Surrogate(x, seed)
		if err != nil {
			return nil, err
		}
		return y.Data, nil
	}
	measures, err := measure.Parse(what)
	if err != nil {
		return nil, err
	}
	results, err := measure.Take(context.Background(), x, measure.Test{}, measures...)
	if err != nil {
		return nil, err
	}
	return []float64{results[0].Value}, nil
}

func used() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for another argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
