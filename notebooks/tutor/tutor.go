// Package tutor has the checks for the exercises in the shipped notebooks. Each
// takes the reader's function, shows its feedback, and reports whether it is right.
//
// Its source holds the answers. Package exercise makes such checks for exercises of your own.
package tutor
