package dense

import (
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
)

func checkProduct(t *testing.T, rng *rand.Rand, m, n, k int) {
	t.Helper()
	for variant := range 4 {
		transA, transB := variant&1 != 0, variant&2 != 0
		beta := []float64{0, 1, -0.5}[rng.IntN(3)]
		aRows, aCols := swapIf(transA, m, k)
		bRows, bCols := swapIf(transB, k, n)
		a, b, start := random(rng, aRows, aCols), random(rng, bRows, bCols), random(rng, m, n)
		want := clone(start)
		blas64.Gemm(op(transA), op(transB), 0.7, general(a), general(b), beta, general(want))
		if beta == 0 {
			for i := range m {
				Scale(math.NaN(), start.Row(i))
			}
		}
		got := clone(start)
		Gemm(transA, transB, 0.7, a, b, beta, got)
		mustMatch(t, got.Data, want.Data, "Gemm", m, n, k, transA, transB, beta)
		if m == n {
			GemmLower(transA, transB, 0.7, a, b, beta, start)
			mustMatchLower(t, start, want, "GemmLower", n, k, transA, transB, beta)
		}
	}
}

func TestProductsMatchGonum(t *testing.T) {
	onEverySet(t, func(t *testing.T, rng *rand.Rand) {
		for m := range 19 {
			for n := range 27 {
				checkProduct(t, rng, m, n, rng.IntN(10))
			}
		}
		for _, size := range [][3]int{{49, 49, 70}, {131, 131, 263}, {253, 253, 67}, {5, 500, 31}, {490, 490, 18}, {301, 7, 520}} {
			checkProduct(t, rng, size[0], size[1], size[2])
		}
	})
}

func TestMismatchedShapesPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a 3×4 by 5×3 product was accepted")
		}
	}()
	Gemm(false, false, 1, New(3, 4), New(5, 3), 0, New(3, 3))
}

func TestVectorKernelsMatchGonum(t *testing.T) {
	onEverySet(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 70 {
			x, got := random(rng, 1, n).Row(0), random(rng, 1, n)
			want := clone(got)
			mustMatch(t, []float64{Dot(x, got.Data)}, []float64{blas64.Dot(vector(x), vector(got.Row(0)))}, "Dot", n)
			Axpy(0.3, x, got.Data)
			blas64.Axpy(0.3, vector(x), vector(want.Row(0)))
			mustMatch(t, got.Data, want.Data, "Axpy", n)
			for _, trans := range bothWays {
				rows, cols := swapIf(trans, n, 11)
				a, z := random(rng, rows, cols), random(rng, 1, 11).Row(0)
				Gemv(trans, 2, a, z, -0.5, got.Row(0))
				blas64.Gemv(op(trans), 2, general(a), vector(z), -0.5, vector(want.Row(0)))
				mustMatch(t, got.Data, want.Data, "Gemv", n, trans)
			}
		}
	})
}

func TestMirrorLower(t *testing.T) {
	onEverySet(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 40 {
			got := random(rng, n, n)
			want := clone(got)
			for i := range n {
				for j := range i {
					want.Set(j, i, want.At(i, j))
				}
			}
			got.MirrorLower()
			mustMatch(t, got.Data, want.Data, n)
		}
	})
}

func TestConcurrentCallsAgreeWithOneThread(t *testing.T) {
	a := randomDefinite(rand.New(rand.NewPCG(3, 4)), 260)
	compute := func() Matrix {
		m := New(a.Rows, a.Rows)
		Gemm(false, true, 1, a, a, 0, m)
		Cholesky(m)
		Eigen(m, make([]float64, a.Rows))
		return m
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := compute()
	runtime.GOMAXPROCS(6)
	var got [3]Matrix
	var running sync.WaitGroup
	for i := range got {
		running.Go(func() { got[i] = compute() })
	}
	running.Wait()
	for _, m := range got {
		mustMatch(t, m.Data, want.Data)
	}
}
