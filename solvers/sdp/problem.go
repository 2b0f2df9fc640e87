// Package sdp solves semidefinite programs whose constraints are short sums of inner products.
//
// The unknowns are Dim basis vectors, known only through their Gram matrix, and some free scalars.
// Constraints never name the Gram matrix: they name points, which are combinations of the basis.
package sdp

import "github.com/pepsmith/pepsmith/solvers/internal/form"

type (
	// Product is Coef times the inner product of the points Left and Right.
	Product = form.Product
	// Term is Coef times the scalar Index.
	Term = form.Term
	// Form is the sum of its Products, its Scalars and its Const.
	Form = form.Form
	// Row is the constraint Form <= 0, or Form = 0 if Equal is set.
	Row = form.Row
	// Matrix is positive semidefinite, of some Size. Its Entries are the lower triangle, row by row.
	Matrix = form.Matrix
	// Problem asks for the maximum of Objective under its Rows and Matrices. It has Dim basis vectors,
	// the coefficients of its Points in them, and a number of free Scalars.
	Problem = form.Problem
	// Instance gives the coordinates of the Basis and the Points, and the Scalars.
	Instance = form.Instance
)

// Slope is the derivative of a Problem's data along one parameter. It lists only what moves.
//
// Each of its forms holds the derivatives of coefficients and constants, at fixed points.
// What a form gains through its points follows from Points.
type Slope struct {
	Points    []PointSlope
	Objective Form
	Rows      []RowSlope
	Matrices  []MatrixSlope
}

// PointSlope is the derivative of a point.
type PointSlope struct {
	Point int
	// Coefs is sparse: each Index names a basis vector.
	Coefs []Term
}

// RowSlope is the derivative of a row's coefficients.
type RowSlope struct {
	Row  int
	Form Form
}

// MatrixSlope is the derivative of the coefficients of one entry of a matrix.
type MatrixSlope struct {
	Matrix, Entry int
	Form          Form
}
