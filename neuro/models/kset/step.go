package kset

// A stage is one of the four of a Runge–Kutta step. The vector code reads its fields by position.
type stage struct {
	at, weight, next   float64 // its time as a share of the step, its part in the sum, and the time of the next
	stiffness, damping float64 // ab, and a + b
}

// step is one of the classical Runge–Kutta method, with the outside input in
// s.early. Undelayed links are computed afresh in each stage: held for a whole
// step, they would act as a hidden delay and move every threshold.
func (s *Simulation) step(state []float64, t int) {
	n, h := s.nodes, s.net.Step
	x0, v0 := state[:n], state[n:2*n]
	past := ring{state[2*n:], n, t % s.memory * n}
	s.sigmoid.apply(past.row(0), x0)
	copy(s.late, s.early)
	var dispersed *wire // the one whose means are in scratch
	for i := range s.delayed {
		w := &s.delayed[i]
		early, late := past.row(w.lag), past.row(w.lag-1)
		if w.reach > 0 {
			early, late = s.q, s.force
			if dispersed == nil || dispersed.from != w.from || dispersed.lag != w.lag || dispersed.reach != w.reach {
				past.disperse(early, late, w)
				dispersed = w
			}
		}
		w.carry(s.early, early, s.product)
		w.carry(s.late, late, s.product)
	}
	stiffness, damping := s.net.A*s.net.B, s.net.A+s.net.B
	stages := [4]stage{
		{0, h / 6, h / 2, stiffness, damping}, {0.5, h / 3, h / 2, stiffness, damping},
		{0.5, h / 3, h, stiffness, damping}, {1, h / 6, 0, stiffness, damping},
	}
	if s.wide != nil {
		s.integrateWide(x0, v0, past.row(0), &stages)
	} else {
		s.integrate(x0, v0, past.row(0), &stages)
	}
}

// integrate moves x0 and v0 through the stages, given their Q.
func (s *Simulation) integrate(x0, v0, q0 []float64, stages *[4]stage) {
	n := s.nodes
	force, q, early, late := s.force[:n], s.q, s.early[:n], s.late[:n]
	x, v, sumX, sumV := s.x[:n], s.v[:n], s.sumX[:n], s.sumV[:n]
	x0, v0 = x0[:n], v0[:n]
	copy(x, x0)
	copy(v, v0)
	copy(sumX, x0)
	copy(sumV, v0)
	copy(q, q0)
	for k, stage := range stages {
		if k > 0 {
			s.sigmoid.apply(q, x)
		}
		clear(force)
		for _, c := range s.synapses {
			force[c.to] += c.weight * q[c.from]
		}
		for i := range s.instant {
			s.instant[i].carry(force, q, s.product)
		}
		for i := range n {
			dx := v[i]
			dv := stage.stiffness*(force[i]+early[i]+stage.at*(late[i]-early[i])-x[i]) - stage.damping*dx
			sumX[i] += stage.weight * dx
			sumV[i] += stage.weight * dv
			x[i], v[i] = x0[i]+stage.next*dx, v0[i]+stage.next*dv
		}
	}
	copy(x0, sumX)
	copy(v0, sumV)
}
