//go:build !linux && !darwin

package publish

import "errors"

// exchange always fails, since this system cannot swap two folders in one step.
func exchange(_, _ string) error { return errors.ErrUnsupported }
