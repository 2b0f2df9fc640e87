package sdp

import (
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// triangle is the number of entries in the lower triangle of a matrix.
func triangle(size int) int { return size * (size + 1) / 2 }

// forEachEntry visits a lower triangle row by row.
func forEachEntry(size int, visit func(entry, i, j int)) {
	entry := 0
	for i := range size {
		for j := 0; j <= i; j++ {
			visit(entry, i, j)
			entry++
		}
	}
}

// entryPosition gives the row and column of an entry of a lower triangle.
func entryPosition(entry int) (i, j int) {
	i = int((math.Sqrt(8*float64(entry)+1) - 1) / 2)
	return i, entry - triangle(i)
}

// packedWeight makes the dot product of packed triangles that of their matrices.
func packedWeight(i, j int) float64 {
	if i == j {
		return 1
	}
	return math.Sqrt2
}

// pack stores the symmetric part of m as a weighted triangle.
func pack(packed []float64, m dense.Matrix) {
	entry := 0
	for i := range m.Rows {
		row := m.Row(i)
		for j := range i {
			packed[entry+j] = (row[j] + m.Data[j*m.Stride+i]) * (math.Sqrt2 / 2)
		}
		packed[entry+i] = row[i]
		entry += i + 1
	}
}

// unpack is the inverse of pack.
func unpack(m dense.Matrix, packed []float64) {
	entry := 0
	for i := range m.Rows {
		row := m.Row(i)
		for j := range i {
			row[j] = packed[entry+j] * (math.Sqrt2 / 2)
		}
		row[i] = packed[entry+i]
		entry += i + 1
	}
	m.MirrorLower()
}

// addPackedProduct adds weight*(a b' + b a')/sqrt 2 to a packed matrix.
func addPackedProduct(packed []float64, weight float64, a, b []float64) {
	const short = 24
	entry := 0
	for i := range a {
		ai, bi, row := weight*a[i], weight*b[i], packed[entry:entry+i]
		if i < short {
			for j := range row {
				row[j] += ai*b[j] + bi*a[j]
			}
		} else {
			dense.Axpy(ai, b[:i], row)
			dense.Axpy(bi, a[:i], row)
		}
		packed[entry+i] += math.Sqrt2 * ai * b[i]
		entry += i + 1
	}
}

// addCongruenceRow adds one row of the map X -> W X W in packed coordinates, at least up to its diagonal.
func addCongruenceRow(out []float64, w dense.Matrix, entry int) {
	i, j := entryPosition(entry)
	if i != j {
		addPackedProduct(out, 1, w.Row(i)[:i+1], w.Row(j))
	} else {
		addPackedProduct(out, 1/math.Sqrt2, w.Row(i)[:i+1], w.Row(i))
	}
}

func transposeInto(out, m dense.Matrix) {
	for i := range m.Rows {
		for j, value := range m.Row(i) {
			out.Data[j*out.Stride+i] = value
		}
	}
}

func clearUpper(m dense.Matrix) {
	for i := range m.Rows {
		clear(m.Row(i)[i+1:])
	}
}

func clone(m dense.Matrix) dense.Matrix {
	out := dense.New(m.Rows, m.Cols)
	out.CopyFrom(m)
	return out
}

func scaledIdentity(size int, value float64) dense.Matrix {
	m := dense.New(size, size)
	addToDiagonal(m, value)
	return m
}

func addToDiagonal(m dense.Matrix, value float64) {
	for i := range m.Rows {
		m.Data[i*m.Stride+i] += value
	}
}

func product(a, b dense.Matrix) dense.Matrix {
	out := dense.New(a.Rows, b.Cols)
	dense.Gemm(false, false, 1, a, b, 0, out)
	return out
}

func rowSlices(m dense.Matrix) [][]float64 {
	rows := make([][]float64, m.Rows)
	for i := range rows {
		rows[i] = m.Row(i)
	}
	return rows
}

func rowNorms(m dense.Matrix) []float64 {
	norms := make([]float64, m.Rows)
	for i := range norms {
		norms[i] = norm(m.Row(i))
	}
	return norms
}

func norm(x []float64) float64 { return math.Sqrt(dense.Dot(x, x)) }

// negativePart sums the sizes of a symmetric matrix's negative eigenvalues. It destroys m.
func negativePart(m dense.Matrix) float64 {
	if m.Rows == 0 || dense.Cholesky(clone(m)) {
		return 0
	}
	values := make([]float64, m.Rows)
	if !dense.Eigen(m, values) {
		return math.Inf(1)
	}
	sum := 0.0
	for _, value := range values {
		sum += max(0, -value)
	}
	return sum
}

// inChunks splits 0..count-1 over the cores if the total work, in flops, is worth it.
func inChunks(count int, work float64, run func(from, to int)) {
	const worthwhile, chunks = 1e6, 8
	if work < worthwhile || count < chunks {
		run(0, count)
		return
	}
	budget.Parallel(chunks, func(chunk int) { run(chunk*count/chunks, (chunk+1)*count/chunks) })
}
