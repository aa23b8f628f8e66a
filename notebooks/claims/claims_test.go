package claims_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/notebooks/claims"
)

func Example() {
	mean := 241.0
	r, _ := claims.New("C1", "Calm lasts about 230 steps.").Paper("230").Ours(mean, "%.0f", mean).Near(230, 25).AtMost(240).Result()
	fmt.Print(claims.Text([]claims.Result{r}))
	// Output:
	// C1   partly: Calm lasts about 230 steps.
	//      paper: 230
	//      ours:  241
	//      ✓ 241 is within 230 ± 25
	//      ✗ 241 is at most 240
	// 1 partly
}

func TestVerdictsFollowFromCriteria(t *testing.T) {
	of := func(v float64) *claims.Claim { return claims.New("C", "").Ours(v, "") }
	for claim, want := range map[*claims.Claim]claims.Verdict{
		of(3).Near(2, 1).Between(3, 4).AtLeast(3): claims.Reproduced,
		of(3.01).Near(2, 1):                       claims.NotReproduced,
		of(3).AtMost(2).Test(true, ""):            claims.Partly,
		of(3).AtLeast(2).Require(false, ""):       claims.NotReproduced,
		of(math.NaN()).AtLeast(0).AtMost(0):       claims.NotReproduced,
	} {
		if r, err := claim.Result(); err != nil || r.Verdict != want {
			t.Errorf("%+v, %v: want %s", r, err, want)
		}
	}
	if r, _ := of(math.Inf(1)).AtLeast(0).Result(); r.Value != nil {
		t.Error("an infinite value would not go into JSON")
	}
	if _, err := of(1).Result(); err == nil {
		t.Error("a claim with no criterion got a verdict")
	}
}
