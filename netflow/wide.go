package netflow

// wide is the unevaluated sum of two floats, which carries about 106 bits. head is that sum, rounded.
type wide struct{ head, tail float64 }

// twoSum returns a + b rounded, and the error of that rounding.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}

func (w wide) plus(x wide) wide {
	sum, lost := twoSum(w.head, x.head)
	return normalized(sum, lost+(w.tail+x.tail))
}

func (w wide) plusFloat(x float64) wide {
	sum, lost := twoSum(w.head, x)
	return normalized(sum, lost+w.tail)
}

func (w wide) negated() wide { return wide{-w.head, -w.tail} }

func normalized(large, small float64) wide {
	head := large + small
	return wide{head, small - (head - large)}
}
