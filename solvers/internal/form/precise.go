package form

import "math"

// doubled is a sum carried to twice the working precision.
type doubled struct{ high, low float64 }

func (d *doubled) addProduct(a, b float64) {
	product := float64(a * b)
	sum := d.high + product
	taken := sum - d.high
	d.low += (d.high - (sum - taken)) + (product - taken) + math.FMA(a, b, -product)
	d.high = sum
}

// Precise is Table.Linear in twice the precision, for instances whose forms are small differences of huge products.
func Precise(at *Instance) func(*Form) float64 {
	known := map[[2]int32]doubled{}
	return func(f *Form) float64 {
		var sum doubled
		for _, p := range f.Products {
			key := [2]int32{max(p.Left, p.Right), min(p.Left, p.Right)}
			inner, seen := known[key]
			if !seen {
				for i, left := range at.Points[key[0]] {
					inner.addProduct(left, at.Points[key[1]][i])
				}
				known[key] = inner
			}
			sum.addProduct(p.Coef, inner.high)
			sum.addProduct(p.Coef, inner.low)
		}
		for _, term := range f.Scalars {
			sum.addProduct(term.Coef, at.Scalars[term.Index])
		}
		return sum.high + sum.low
	}
}
