package thermo

// Roots returns where f changes sign on [0, 1], scanned in equal steps and then bisected.
func Roots(f func(float64) float64, steps int) []float64 {
	var roots []float64
	last := f(0)
	for i := 1; i <= steps; i++ {
		lo, hi := float64(i-1)/float64(steps), float64(i)/float64(steps)
		next := f(hi)
		if last < 0 && next >= 0 || last >= 0 && next < 0 {
			for range 45 {
				if mid := (lo + hi) / 2; (f(mid) < 0) == (last < 0) {
					lo = mid
				} else {
					hi = mid
				}
			}
			roots = append(roots, (lo+hi)/2)
		}
		last = next
	}
	return roots
}
