package ipm

// recentre lengthens the step by Gondzio's correctors. Each looks at a step somewhat longer than
// the present one, and aims the products that would stray from goal back towards it.
// It returns the shrink rate of the direction that it keeps.
func (s *directions) recentre(goal, share, tauTarget float64) float64 {
	rate := s.shrinkRate(&s.combined)
	for range settings.maxCorrectors {
		step := 1 / max(1, rate)
		if step > settings.fullStep {
			break
		}
		trial := min(1, settings.trialGrowth*step+settings.trialOffset)
		tauTarget += s.aimAtBand(band{goal / settings.bandWidth, goal * settings.bandWidth, 1 / trial}, trial)
		s.solve(&s.affine, share, tauTarget)
		better := s.shrinkRate(&s.affine)
		if !(better < rate) {
			break
		}
		s.combined, s.affine = s.affine, s.combined
		rate = better
		if 1/rate < step+settings.leastGain*(trial-step) {
			break
		}
	}
	return rate
}

// band is the range of complementary products that counts as central.
type band struct{ low, high, gain float64 }

// pull is the change to ask of a product. A huge one is not pulled all the way, since it blocks no step.
func (b band) pull(product float64) float64 {
	return b.gain * max(-b.high, min(max(product, b.low), b.high)-product)
}

// aimAtBand adds to the target the pull on every product after a trial step, and returns that on tau*kappa.
func (s *directions) aimAtBand(b band, trial float64) float64 {
	it, d := s.it, &s.combined
	it.Gram.AddPull(s.target.Gram, b.pull, trial, d.step.Gram, d.partner.Gram)
	for k, l := range it.lambda.Rows[:it.Inequalities] {
		s.target.Rows[k] += b.pull((l+trial*d.step.Rows[k])*(l+trial*d.partner.Rows[k])) / l
	}
	for _, c := range it.Cones {
		c.AddPull(c.Part(s.target.Rows), b.pull, trial, c.Part(d.step.Rows), c.Part(d.partner.Rows))
	}
	return b.pull((it.tau + trial*d.tau) * (it.kappa + trial*d.kappa))
}
