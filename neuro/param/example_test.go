package param_test

import (
	"cmp"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro/param"
)

func Example() {
	// cmp.Or gives the first refusal.
	fmt.Println(cmp.Or(param.AtLeast("the delay", 3, 1), param.Between("the noise", 1.5, 0, 1)))
	fmt.Println(param.Positive("the step", math.Inf(1)))
	fmt.Println(param.Finite("a weight", 1, math.NaN()))
	fmt.Println(param.Samples("the number of steps", 0, 1024))
	// Output:
	// the noise is 1.5; it must be from 0 to 1
	// the step is +Inf; it must be above 0
	// a weight is NaN; it must be a finite number
	// the number of steps is 0; it must be from 1 to 262144
}
