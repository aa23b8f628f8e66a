package foraging

import (
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Course is a learning curve. It teaches an agent the world's [World.Lessons] for
// this seed, and gives it the same [World.Test] of so many starts at each stage. A
// stage is a number of lessons in all, so they must not fall; 0 tests the agent as it comes.
func (w World) Course(agent Agent, stages []int, starts int, seed uint64) ([]Score, error) {
	if err := param.AtLeast("the number of stages", len(stages), 1); err != nil {
		return nil, err
	}
	lessons, err := w.Lessons(slices.Max(stages), seed)
	if err != nil {
		return nil, err
	}
	scores, done := make([]Score, len(stages)), 0
	for k, stage := range stages {
		if err := param.AtLeast("a stage's number of lessons", stage, done); err != nil {
			return nil, err
		}
		if err := agent.Learn(lessons[done:stage]); err != nil {
			return nil, err
		}
		if scores[k], err = w.Test(agent, starts, neuro.Seed(seed, 0)); err != nil {
			return nil, err
		}
		done = stage
	}
	return scores, nil
}
