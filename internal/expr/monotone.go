package expr

// Directions proves in which way the sum moves with each variable that it depends on, throughout the ranges. A variable
// that is neither Increasing nor Decreasing in the result is one for which no proof was found.
func (s *Sum) Directions(ranges Ranges) map[int32]Shape {
	directions := map[int32]Shape{}
	s.addDirections(directions, Shape{Increasing: true}, ranges)
	return directions
}

// then returns the direction of a composition.
func (s Shape) then(inner Shape) Shape {
	return Shape{
		Increasing: s.Increasing && inner.Increasing || s.Decreasing && inner.Decreasing,
		Decreasing: s.Increasing && inner.Decreasing || s.Decreasing && inner.Increasing,
	}
}

// addDirections records the sum's variables, given how the whole expression moves with this sum.
func (s *Sum) addDirections(directions map[int32]Shape, outer Shape, ranges Ranges) {
	for k, j := range s.Vars {
		direction := outer.Times(s.Coefs[k])
		if earlier, seen := directions[j]; seen {
			direction = Shape{Increasing: direction.Increasing && earlier.Increasing, Decreasing: direction.Decreasing && earlier.Decreasing}
		}
		directions[j] = direction
	}
	for _, term := range s.Terms {
		for k, arg := range term.Args {
			arg.addDirections(directions, outer.Times(term.Weight).then(term.Direction(k, ranges)), ranges)
		}
	}
}

// Direction proves in which way the atom moves with argument k.
func (a *Atom) Direction(k int, ranges Ranges) Shape {
	sign := 1.0
	switch a.Op {
	case Min, Max:
	case Call:
		return a.declaredDirection(k)
	case Charge:
		if k == 0 {
			sign = a.Args[1].Range(ranges).Sign()
		}
	case Product:
		for other, factor := range a.Args {
			if other != k {
				sign *= factor.Range(ranges).Sign()
			}
		}
	default:
		return a.OuterShape(a.Args[0].Range(ranges))
	}
	return Shape{Increasing: sign > 0, Decreasing: sign < 0}
}
