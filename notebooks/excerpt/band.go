package excerpt

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
)

var (
	bandText = regexp.MustCompile(`(?i)^\s*(\d*\.?\d+)\s*(?:-|–|,|:|to|\s)\s*(\d*\.?\d+)\s*(?:hz)?\s*$`)
	// Electrodes of the 10–20 system, and the names that recorders give.
	electrode = regexp.MustCompile(`(?i)^(raw_)?(eeg|exg channel|(fp|af|fc|ft|cp|tp|po|f|c|t|p|o)(z|\d\d?)(-\w+)?$)`)
	microvolt = regexp.MustCompile(`(?i)^[uµμ]v$`)
)

// ParseBand reads a band such as "8-12". It is zero for "" and for "none".
func ParseBand(text string) (signal.Band, error) {
	if text == "" || strings.EqualFold(text, "none") {
		return signal.Band{}, nil
	}
	if m := bandText.FindStringSubmatch(text); m != nil {
		low, _ := strconv.ParseFloat(m[1], 64)
		high, _ := strconv.ParseFloat(m[2], 64)
		if 0 < low && low < high {
			return signal.Band{Low: low, High: high}, nil
		}
	}
	return signal.Band{}, fmt.Errorf("the band is %q; it must be two rising frequencies above 0, such as 8-12, or none", text)
}

// FrequencyUnit is "Hz", or "cycles a step" for a recording with no rate.
func (e *Excerpt) FrequencyUnit() string {
	if e.Raw.Rate > 0 {
		return "Hz"
	}
	return "cycles a step"
}

// PowerLabel names the axis of a spectrum, with its unit if the channels share one.
func (e *Excerpt) PowerLabel() string {
	if units := slices.Compact(slices.Clone(e.Raw.Units)); len(units) == 1 && units[0] != "" && e.Raw.Rate > 0 {
		return "power (" + units[0] + "²/Hz)"
	}
	return "power density"
}

// filter applies the band. Unasked, it filters only what looks like EEG, whose
// drift and mains hum would otherwise decide every result.
func (e *Excerpt) filter(text string) (err error) {
	raw, why := e.Raw, "as asked"
	if e.Band, err = ParseBand(text); err != nil {
		return err
	}
	if nyquist := 0.5 / raw.Interval(); e.Band.High >= nyquist {
		return fmt.Errorf("the band reaches %g %s; it must stay below half of the rate, %g (set rate if the file gives none)", e.Band.High, e.FrequencyUnit(), nyquist)
	}
	if text == "" {
		why = "by default only channels with the names or the unit of EEG are filtered; set band to choose one"
		if raw.Rate >= 50 && (slices.ContainsFunc(raw.Names, electrode.MatchString) || slices.ContainsFunc(raw.Units, microvolt.MatchString)) {
			// A window must hold a few cycles of the lowest frequency.
			low := min(math.Ceil(4*raw.Rate/float64(raw.Len())), 8)
			e.Band, why = signal.Band{Low: low, High: min(40, math.Floor(0.4*raw.Rate))}, "the default for EEG, against drift and mains hum; set band to change it, or to none"
		}
	}
	if e.X = raw; e.Band.High > 0 {
		e.Band.Predict = true
		if filtered, err := e.Band.Filter(raw); err != nil {
			e.Band, why = signal.Band{}, err.Error()
		} else {
			e.X = filtered
			e.choose("Filter", "%g to %g %s, with no shift of phase (%s)", e.Band.Low, e.Band.High, e.FrequencyUnit(), why)
			return nil
		}
	}
	e.choose("Filter", "none (%s)", why)
	return nil
}

// In EEG, blinks often outweigh the brain below the first of these frequencies, and muscles above the second.
const eyes, muscles = 6, 20

// measure finds the time scales of X, and chooses its rhythm.
func (e *Excerpt) measure(bandAsked bool) {
	scales, err := survey.Measure(e.X)
	if e.Cycle = scales.Cycle; err != nil {
		e.warn("The window is too short for most analyses: %v.", err)
	}
	if scales.Edge == 0 {
		return
	}
	if scales.Oversampled() {
		e.warn("The signal is oversampled: 99%% of its power is below %.3g %s, so even its fastest cycle has %.0f samples. Successive states are then alike whatever the dynamics, which inflates DET, LAM and the lines' lengths. Judge them only against the surrogates.",
			scales.Edge, e.FrequencyUnit(), scales.Fastest)
	}
	candidates, within := scales.Weighted, ""
	if brain := candidates.Within(eyes, muscles); !bandAsked && e.Band.High > 0 && len(brain.Power) > 0 {
		candidates, within = brain, fmt.Sprintf(", between the eyes' and the muscles' frequencies (%d to %d Hz),", eyes, muscles)
	}
	peak := candidates.Frequency[floats.MaxIdx(candidates.Power)]
	e.Rhythm = survey.Octave(e.X, peak)
	if bandAsked && e.Band.High > 0 {
		e.Rhythm = e.Band
	}
	e.choose("Time scale", "a mean cycle, or period, of %d samples; frequency × power%s is greatest at %.3g %s, which is a rhythm only if the spectrum has a peak there", e.Cycle, within, peak, e.FrequencyUnit())
}
