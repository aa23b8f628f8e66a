package kset

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro"
)

func anyNetwork(t *rapid.T) Network {
	n, rng := K0("0", rapid.IntRange(1, 13).Draw(t, "size")), neuro.Rand(rapid.Uint64().Draw(t, "seed"))
	for i := range rapid.IntRange(0, 4).Draw(t, "populations") {
		n = Join(n, K0(fmt.Sprint(i+1), rapid.SampledFrom([]int{1, 3, 9, n.Populations[0].Size}).Draw(t, "size")))
	}
	for i := range n.Populations {
		n.Populations[i].Kick, n.Populations[i].Noise = 30, 0.1 // beyond both ends of the sigmoid's table
	}
	random := func(count int) []float64 {
		values := make([]float64, count)
		for i := range values {
			values[i] = rng.Float64()/2 - 0.25
		}
		return values
	}
	for range rapid.IntRange(0, 12).Draw(t, "links") {
		from, to := rapid.SampledFrom(n.Populations).Draw(t, "from"), rapid.SampledFrom(n.Populations).Draw(t, "to")
		spreads := []Spread{Mean, Weighted}
		if from.Size == to.Size {
			spreads = append(spreads, OneToOne, OneToOne, Others)
		}
		l := Link{From: from.Name, To: to.Name, Weight: random(1)[0], Spread: rapid.SampledFrom(spreads).Draw(t, "spread"),
			Delay: rapid.SampledFrom([]float64{0, 0, 0, 1, 1.2}).Draw(t, "delay")}
		if l.Spread == Weighted {
			l.Matrix = mat.NewDense(to.Size, from.Size, random(to.Size*from.Size))
		}
		if rapid.Bool().Draw(t, "gains") {
			l.Gains = random(to.Size)
		}
		n = n.With(l)
	}
	return n
}

// A compiler that fuses multiplications and additions changes the portable loops' last bits.
func fused() bool {
	v := slices.Clone([]float64{1 + 0x1p-30, -(1 + 0x1p-29)})
	return v[0]*v[0]+v[1] != 0
}

func TestVectorsGiveThePortableLoopsBits(t *testing.T) {
	if !hasWide {
		t.Skip("this processor runs only the portable loops")
	}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	defer func() { hasWide = true }()
	rapid.Check(t, func(t *rapid.T) {
		net := anyNetwork(t)
		end := func(wide bool) []float64 {
			hasWide = wide
			s, err := net.Simulate(1)
			if err != nil {
				t.Fatal(err)
			}
			if err := s.Wait(10); err != nil {
				t.Fatal(err)
			}
			return s.Start()
		}
		got, want := end(true), end(false)
		if !floats.EqualApprox(got, want, 1e-9) || !fused() && !slices.Equal(got, want) {
			t.Fatalf("the states differ by %g", floats.Distance(got, want, 1))
		}
	})
}
