package thermo

// bisections narrows a step to 3e-14 of its width, which is near the rounding of its ends.
const bisections = 45

// Roots returns where f changes sign on [0, 1], in rising order. It scans in equal steps, so it misses two roots
// within one step. Zero counts as positive, and a step with NaN at either end has no root.
func Roots(f func(float64) float64, steps int) []float64 {
	var roots []float64
	last := f(0)
	for i := 1; i <= steps; i++ {
		lo, hi := float64(i-1)/float64(steps), float64(i)/float64(steps)
		next := f(hi)
		rises := last < 0 && next >= 0
		falls := last >= 0 && next < 0
		if rises || falls {
			roots = append(roots, bisect(f, lo, hi, rises))
		}
		last = next
	}
	return roots
}

// bisect returns where f changes sign between lo and hi.
func bisect(f func(float64) float64, lo, hi float64, negativeAtLo bool) float64 {
	for range bisections {
		mid := (lo + hi) / 2
		if negative := f(mid) < 0; negative == negativeAtLo {
			lo = mid
		} else {
			hi = mid
		}
	}
	return (lo + hi) / 2
}
