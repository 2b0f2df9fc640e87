package conic

// Stars writes each form's products as a few terms <centre, combination of other points>.
// An interpolation inequality has five to ten products but only two to four stars.
type Stars struct {
	// First gives each form's range of stars.
	First   []int32
	Centres []int32
	// Rays holds one combination of points for each star.
	Rays SparseRows
}

// NewStars covers each form greedily.
func NewStars(p *Program) *Stars {
	s := &Stars{First: []int32{0}, Rays: SparseRows{Start: []int32{0}}}
	degrees := make([]int32, p.Points.Rows)
	var open []int
	for k := range p.Constraints() {
		index, coef := p.Products.Row(k)
		open = open[:0]
		for t := range index {
			open = append(open, t)
		}
		for len(open) > 0 {
			centre := busiestPoint(p.Pairs, index, open, degrees)
			rest := open[:0]
			for _, t := range open {
				switch pair := p.Pairs[index[t]]; centre {
				case pair.Left:
					s.Rays.Add(pair.Right, coef[t])
				case pair.Right:
					s.Rays.Add(pair.Left, coef[t])
				default:
					rest = append(rest, t)
				}
			}
			open = rest
			s.Centres = append(s.Centres, centre)
			s.Rays.EndRow()
		}
		s.First = append(s.First, int32(len(s.Centres)))
	}
	return s
}

// busiestPoint is the point in the most open products. It leaves degrees zero, as it finds them.
func busiestPoint(pairs []Pair, index []int32, open []int, degrees []int32) int32 {
	best := pairs[index[open[0]]].Left
	for _, t := range open {
		pair := pairs[index[t]]
		degrees[pair.Left]++
		if pair.Right != pair.Left {
			degrees[pair.Right]++
		}
		for _, point := range [...]int32{pair.Left, pair.Right} {
			if degrees[point] > degrees[best] {
				best = point
			}
		}
	}
	for _, t := range open {
		pair := pairs[index[t]]
		degrees[pair.Left], degrees[pair.Right] = 0, 0
	}
	return best
}
