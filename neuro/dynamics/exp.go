package dynamics

import "github.com/neurolab-go/neurolab/neuro/internal/exponent"

// Exp is [math.Exp] to within two units of the last digit, in under half the time.
// Exponentials are most of the cost of a model with gates or sigmoids.
func Exp(x float64) float64 { return exponent.Exp(x) }
