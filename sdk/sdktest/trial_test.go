package sdktest_test

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/sdk"
	"github.com/pepsmith/pepsmith/sdk/sdktest"
)

type (
	members = map[string]sdktest.Member
	step    = func(p *sdk.PEP, x sdk.Vector) sdk.Vector
)

// twoSteps runs from x0 = 2. Roles have the kinds that their names suggest.
func twoSteps(measure string, cast members, next step) sdktest.Trial {
	trial := sdktest.Trial{N: 2, Start: []float64{2}, Roles: map[string]sdktest.Role{}, Setting: sdk.Setting{Measure: measure}}
	for name, member := range cast {
		trial.Roles[name] = sdktest.Role{Member: member}
	}
	trial.Method = &sdk.Method{Name: "m", Summary: "-", OpenRoles: true, Run: func(p *sdk.PEP) {
		x := p.Start()
		for range p.N {
			x = next(p, x)
			p.Iterate(x)
		}
	}}
	return trial
}

func descend(size float64) step {
	return func(p *sdk.PEP, x sdk.Vector) sdk.Vector { return x.AddScaled(-size, p.Role("f").Grad(x)) }
}

var (
	parabola = sdktest.Quadratic(1)
	// On the interval from 0 to 4, the tilted parabola is least at 0.
	tilted, interval = parabola.Shifted(-1), sdktest.Ball(2).Shifted(2)
)

func TestEveryOracleIsReplayed(t *testing.T) {
	best := twoSteps(sdk.ObjectiveGap, members{"f": sdktest.Norm(1)}, descend(1.75))
	best.Setting.BestIterate = true
	inexact := twoSteps(sdk.SquaredDistance, members{"f": parabola}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
		g, d := p.Role("f").Grad(x), p.Vector()
		p.LE(sdk.SqNorm(d.Sub(g)), sdk.SqNorm(g).Scale(0.25))
		return x.Sub(d)
	})
	inexact.Choose = func(answers []sdktest.Sample) []float64 { return []float64{answers[len(answers)-1].G[0] / 2} }
	online := twoSteps(sdk.SquaredDistance, members{"f": parabola}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
		return x.AddScaled(-0.5, p.Another("f").Grad(x))
	})
	online.Roles["f"] = sdktest.Role{Member: parabola, Others: []sdktest.Member{tilted, sdktest.Quadratic(3)}}
	coordinate := twoSteps(sdk.SquaredDistance, members{"f": sdktest.Quadratic(1, 1, 1)}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
		return x.Sub(p.Blocks(p.Role("f").Grad(x), 2)[0])
	})
	coordinate.Start = []float64{1, 2, 3}
	for name, c := range map[string]struct {
		trial sdktest.Trial
		want  float64
	}{
		"best iterate":  {best, 0.25},
		"other members": {online, 0.0625},
		"blocks":        {coordinate, 4},
		"own unknown":   {inexact, 0.25},
		"prox": {twoSteps(sdk.ObjectiveGap, members{"f": tilted, "h": sdktest.Norm(2)}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
			return p.Role("h").Prox(descend(0.25)(p, x), 0.25)
		}), 0},
		"projection": {twoSteps(sdk.SquaredDistance, members{"f": tilted, "C": interval}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
			return p.Role("C").Project(descend(0.25)(p, x))
		}), 0.6875 * 0.6875},
		"lmo": {twoSteps(sdk.ObjectiveGap, members{"f": tilted, "C": interval}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
			return x.Add(p.Role("C").LMO(p.Role("f").Grad(x))).Scale(0.5)
		}), 0.625},
		"resolvent": {twoSteps(sdk.SquaredResidual, members{"A": sdktest.Linear([]float64{2})}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
			return p.Role("A").Resolvent(x, 1.5)
		}), 0.0625},
		"map": {twoSteps(sdk.SquaredResidual, members{"T": sdktest.Linear([]float64{-0.5})}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
			return p.Role("T").Apply(x)
		}), 0.5625},
	} {
		if got, err := c.trial.Run(); err != nil || !(math.Abs(got.Measure-c.want) < 1e-12) {
			t.Errorf("%s: got %g and %v, want %g", name, got.Measure, err, c.want)
		}
	}
}

func TestRandomStartsReachTheInitialBound(t *testing.T) {
	for initial, want := range map[sdk.Initial]float64{sdk.InitialDistance: 4.5 / 16, sdk.InitialGap: 3.0 / 16} {
		trial := twoSteps(sdk.ObjectiveGap, members{"f": parabola}, descend(0.5))
		trial.Start, trial.Setting.Initial, trial.Setting.InitialBound = nil, initial, 3
		for factor, message := range map[float64]string{1: "", 0.999999: "refuted", math.NaN(): "refuted"} {
			trial.Method.Rate = func(*sdk.Run) *sdk.Rate { return &sdk.Rate{Value: factor * want} }
			checkError(t, "rate", trial.Check(), message)
		}
	}
}

func TestTrialsThatShowNothingFail(t *testing.T) {
	far := twoSteps(sdk.ObjectiveGap, members{"f": parabola}, descend(1))
	far.Setting.Initial, far.Setting.InitialBound = sdk.InitialDistance, 1
	prox := func(p *sdk.PEP, x sdk.Vector) sdk.Vector { return p.Role("f").Prox(x, 1) }
	free := func(p *sdk.PEP, _ sdk.Vector) sdk.Vector { return p.Vector() }
	for want, trial := range map[string]sdktest.Trial{
		`"initial" fails`:       far,
		"states no rate":        twoSteps(sdk.ObjectiveGap, members{"f": parabola}, descend(1)),
		"origin must solve":     twoSteps(sdk.ObjectiveGap, members{"f": tilted}, descend(1)),
		"is not in C":           twoSteps(sdk.ObjectiveGap, members{"f": tilted, "C": interval}, descend(1)),
		"one dimension":         twoSteps(sdk.ObjectiveGap, members{"f": sdktest.Quadratic(1, 1)}, descend(1)),
		"f needs Resolvent":     twoSteps(sdk.ObjectiveGap, members{"f": sdktest.Separable(math.Sincos)}, prox),
		"its value with Choose": twoSteps(sdk.ObjectiveGap, members{"f": parabola}, free),
	} {
		checkError(t, want, trial.Check(), want)
	}
}

func TestADistantOptimumExposesWeightDecay(t *testing.T) {
	for decay, want := range map[float64]float64{0: 0.25, 0.1: 9.4 * 9.4} {
		method := &sdk.Method{
			Name: "decay", Summary: "-", Roles: []sdk.RoleSpec{{Name: "f", Kind: sdk.Function, Class: "c"}},
			Defaults: sdk.Setting{Initial: sdk.InitialDistance, InitialBound: 1, Measure: sdk.SquaredDistance},
			Run:      func(p *sdk.PEP) { p.Iterate(p.Start().Scale(1-decay).AddScaled(-0.5, p.Role("f").Grad(p.Start()))) },
		}
		// The worst start is at 89, and goes to 80.6.
		roles := map[string]sdktest.Role{"f": {Member: sdktest.Quadratic(1).Shifted(90)}}
		outcome, err := sdktest.Trial{Method: method, N: 1, Roles: roles, Optimum: []float64{90}}.Run()
		if err != nil || math.Abs(outcome.Measure-want) > 1e-9*want {
			t.Errorf("decay %g: got %g and the error %v, want %g", decay, outcome.Measure, err, want)
		}
	}
}

func TestAFalseOptimumIsRefusedInTinyUnits(t *testing.T) {
	method := &sdk.Method{
		Name: "idle", Summary: "-", Roles: []sdk.RoleSpec{{Name: "f", Kind: sdk.Function, Class: "c"}},
		Run: func(p *sdk.PEP) { p.Iterate(p.Start()) },
	}
	roles := map[string]sdktest.Role{"f": {Member: sdktest.Quadratic(1e-6).Shifted(1e-6)}}
	_, err := sdktest.Trial{Method: method, N: 1, Roles: roles, Start: []float64{2e-6}}.Run()
	checkError(t, "a gradient of 1e-12", err, "origin must solve")
}

func TestABrokenConstraintIsFoundInTinyUnits(t *testing.T) {
	trial := twoSteps(sdk.SquaredDistance, members{"f": sdktest.Quadratic(1e-12)}, func(p *sdk.PEP, x sdk.Vector) sdk.Vector {
		p.LE(sdk.SqNorm(p.Role("f").Grad(x)), sdk.Scalar{}).Label("stationary")
		return x
	})
	_, err := trial.Run()
	checkError(t, "a gradient of 2e-12", err, "stationary")
}
