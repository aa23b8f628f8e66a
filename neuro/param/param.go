// Package param checks the values that people try, and words the refusal: it
// names the value and its range. NaN and infinity are always refused.
package param

import (
	"fmt"
	"math"
)

// Number is any type that a parameter has.
type Number interface{ ~int | ~float64 }

// Between refuses a value outside low to high, both included.
func Between[T Number](name string, v, low, high T) error {
	if v >= low && v <= high {
		return nil
	}
	return refuse(name, v, fmt.Sprintf("from %v to %v", low, high))
}

// AtLeast refuses a value below low.
func AtLeast[T Number](name string, v, low T) error {
	if v >= low && finite(v) {
		return nil
	}
	return refuse(name, v, fmt.Sprintf("%v or more", low))
}

// Positive refuses a value of 0 or less.
func Positive(name string, v float64) error {
	if v > 0 && finite(v) {
		return nil
	}
	return refuse(name, v, "above 0")
}

// Finite refuses NaN and infinity among the values.
func Finite(name string, values ...float64) error {
	for _, v := range values {
		if !finite(v) {
			return refuse(name, v, "a finite number")
		}
	}
	return nil
}

// maxValues is 2 GB of float64.
const maxValues = 1 << 28

// Samples refuses the length of a record that would be empty, or would not fit
// in memory at this many channels.
func Samples(name string, samples, channels int) error {
	return Between(name, samples, 1, maxValues/max(channels, 1))
}

func finite[T Number](v T) bool { return math.Abs(float64(v)) <= math.MaxFloat64 }

func refuse[T Number](name string, v T, want string) error {
	return fmt.Errorf("%s is %v; it must be %s", name, v, want)
}
