// Package dd is double-double arithmetic (Dekker, 1971): about 32 digits, as the sum of two doubles.
package dd

import "math"

// Epsilon bounds the error of one operation, relative to the sizes of its operands for a sum and to its result otherwise.
const Epsilon = 0x1p-102

// Float is Hi + Lo, where Hi is the nearest double.
type Float struct{ Hi, Lo float64 }

// Of converts a double.
func Of(x float64) Float { return Float{Hi: x} }

// Product is the exact product of two doubles.
func Product(a, b float64) Float {
	p := float64(a * b) // the conversion keeps a compiler from fusing it into a later sum
	return Float{p, math.FMA(a, b, -p)}
}

func normalized(hi, lo float64) Float {
	sum := hi + lo
	return Float{sum, lo - (sum - hi)}
}

// Add returns a + b.
func (a Float) Add(b Float) Float {
	sum := a.Hi + b.Hi
	taken := sum - a.Hi
	return normalized(sum, (a.Hi-(sum-taken))+(b.Hi-taken)+(a.Lo+b.Lo))
}

// Neg returns -a.
func (a Float) Neg() Float { return Float{-a.Hi, -a.Lo} }

// Sub returns a - b.
func (a Float) Sub(b Float) Float { return a.Add(b.Neg()) }

// Mul returns a * b.
func (a Float) Mul(b Float) Float {
	p := float64(a.Hi * b.Hi)
	return normalized(p, math.FMA(a.Hi, b.Hi, -p)+(a.Hi*b.Lo+a.Lo*b.Hi))
}

// Times returns a * b.
func (a Float) Times(b float64) Float {
	p := float64(a.Hi * b)
	return normalized(p, math.FMA(a.Hi, b, -p)+a.Lo*b)
}

// Div returns a / b.
func (a Float) Div(b Float) Float {
	q := a.Hi / b.Hi
	return normalized(q, a.Sub(b.Times(q)).Hi/b.Hi)
}

// Sqrt returns the square root of a positive number.
func (a Float) Sqrt() Float {
	root := math.Sqrt(a.Hi)
	return normalized(root, a.Sub(Product(root, root)).Hi/(2*root))
}

// Abs is the size of a, as a double.
func (a Float) Abs() float64 { return math.Abs(a.Hi) }

// Dot returns the inner product of x with the first len(x) entries of y.
func Dot(x, y []Float) Float {
	y = y[:len(x)]
	var hi, lo float64
	for i, a := range x {
		b := y[i]
		p := float64(a.Hi * b.Hi)
		sum := hi + p
		taken := sum - hi
		lo += (hi - (sum - taken)) + (p - taken) + (math.FMA(a.Hi, b.Hi, -p) + (a.Hi*b.Lo + a.Lo*b.Hi))
		hi = sum
		if i%8 == 7 { // so that the error grows with the length, and not with its square
			hi, lo = hi+lo, Of(hi).Add(Of(lo)).Lo
		}
	}
	return Of(hi).Add(Of(lo))
}

// Axpy adds alpha*x to the first len(x) entries of y.
func Axpy(alpha Float, x, y []Float) {
	if alpha.Hi == 0 {
		return
	}
	for i, a := range x {
		if a.Hi != 0 {
			y[i] = y[i].Add(alpha.Mul(a))
		}
	}
}

// Vector converts doubles.
func Vector(x []float64) []Float {
	out := make([]Float, len(x))
	for i, v := range x {
		out[i].Hi = v
	}
	return out
}

// Rounded converts to doubles.
func Rounded(x []Float) []float64 {
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = v.Hi
	}
	return out
}

// Norm is the length of x, as a double.
func Norm(x []Float) float64 {
	squares := 0.0
	for _, v := range x {
		squares += v.Hi * v.Hi
	}
	return math.Sqrt(squares)
}
