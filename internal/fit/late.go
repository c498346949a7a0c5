package fit

import "congener/internal/vle"

// IsLate reports whether a fit failed because its time ran out. Such a failure says nothing of the data or the model,
// and another run may not repeat it.
func IsLate(f *vle.Fit) bool { return f.Failure != nil && f.Failure.Cause == vle.Stopped }
