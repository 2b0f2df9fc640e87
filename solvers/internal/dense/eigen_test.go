package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// spectrumCases returns symmetric matrices with entries of order 1 and awkward spectra.
func spectrumCases(rng *rand.Rand, n int) map[string]Matrix {
	v, seed := random(rng, 1, n).Row(0), rng.Uint64()
	cases := map[string]Matrix{}
	for name, entry := range map[string]func(i, j int) float64{
		"random":    func(int, int) float64 { return rng.NormFloat64() },
		"zero":      func(int, int) float64 { return 0 },
		"rank one":  func(i, j int) float64 { return v[i] * v[j] },
		"clustered": func(i, j int) float64 { return float64(1-min(i-j, 1)) + 1e-13*rng.NormFloat64() },
		"falling":   func(i, j int) float64 { return rng.NormFloat64() * math.Pow(0.3, float64(i+j)) },
		"rising":    func(i, j int) float64 { return rng.NormFloat64() * math.Pow(0.3, float64(2*n-2-i-j)) },
		"wilkinson": func(i, j int) float64 { return []float64{math.Abs(float64(i%21-10)) / 10, 0.1, 0}[min(i-j, 2)] },
		"laplacian": func(i, j int) float64 { return []float64{2, -1, 0}[min(i-j, 2)] },
		"glued":     func(i, j int) float64 { return []float64{float64(i % 3), math.Pow(1e-3, float64(i%6)), 0}[min(i-j, 2)] },
		"hilbert":   func(i, j int) float64 { return 1 / float64(i+j+1) },
	} {
		rng = rand.New(rand.NewPCG(seed, 5)) // the same entries in any order of the map
		a := random(rng, n, n)
		for i := range n {
			for j := range i + 1 {
				a.Set(i, j, entry(i, j))
			}
		}
		a.MirrorLower()
		cases[name] = a
	}
	return cases
}

func gonumEigenvalues(a Matrix, job lapack.EVJob) []float64 {
	values, work := make([]float64, a.Rows), make([]float64, 66*a.Rows+1)
	lapack64.Syev(job, symmetric(a), values, work, len(work))
	return values
}

func TestEigenMatchesGonum(t *testing.T) {
	onEverySet(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range []int{1, 2, 3, 4, 7, 18, 19, 24, 25, 49, 61, 130, 211} {
			for name, a := range spectrumCases(rng, n) {
				want, values, vectors := gonumEigenvalues(clone(a), lapack.EVNone), make([]float64, n), clone(a)
				if !Eigen(vectors, values) {
					t.Fatalf("%s %d: no convergence", name, n)
				}
				mustMatch(t, values, want, "values", name, n)
				least := MinEigenvalue(clone(a))
				if !(least <= want[0]+1e-12 && least >= want[0]-1e-3*math.Abs(want[0])-1e-12) {
					t.Fatalf("%s %d: least eigenvalue %g, want %g", name, n, least, want[0])
				}
				gram, identity, image, scaled := New(n, n), New(n, n), clone(a), clone(vectors)
				blas64.Gemm(blas.NoTrans, blas.Trans, 1, general(vectors), general(vectors), 0, general(gram))
				blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, general(vectors), general(a), 0, general(image))
				for i, value := range values {
					identity.Set(i, i, 1)
					Scale(value, scaled.Row(i))
				}
				mustMatch(t, gram.Data, identity.Data, "orthonormality", name, n)
				mustMatch(t, scaled.Data, image.Data, "vectors", name, n)
			}
		}
	})
}

func TestEigenAtExtremeScales(t *testing.T) {
	for _, scale := range []float64{1e-300, 1e300} {
		a, values := Matrix{2, 2, 2, []float64{2 * scale, scale, scale, 2 * scale}}, make([]float64, 2)
		if !Eigen(a, values) {
			t.Fatalf("scale %g: no convergence", scale)
		}
		mustMatch(t, []float64{values[0] / scale, values[1] / scale}, []float64{1, 3}, scale)
	}
}

func TestEigenOfEmptyAndNonFiniteMatrices(t *testing.T) {
	if !Eigen(Matrix{}, nil) || !math.IsInf(MinEigenvalue(Matrix{}), 1) {
		t.Error("the empty matrix was refused")
	}
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		a := Matrix{2, 2, 2, []float64{1, bad, bad, 1}}
		if Eigen(clone(a), make([]float64, 2)) || !math.IsNaN(MinEigenvalue(a)) {
			t.Errorf("the entry %g was accepted", bad)
		}
	}
}
