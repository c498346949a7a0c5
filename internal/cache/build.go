package cache

import (
	"errors"
	"io"
	"os"
	"runtime"

	"github.com/zeebo/xxh3"
	"golang.org/x/sys/cpu"
)

// Build identifies the running program, and what in the processor changes its last digits.
func Build() (Key, error) {
	name := "/proc/self/exe" // still the running program after an upgrade has replaced its file
	if runtime.GOOS != "linux" {
		var err error
		name, err = os.Executable()
		if err != nil {
			return "", err
		}
	}
	program, err := os.Open(name)
	if err != nil {
		return "", err
	}
	digest := xxh3.New()
	_, err = io.Copy(digest, program)
	return KeyOf(struct {
		program          xxh3.Uint128
		fusedMultiplyAdd bool
	}{digest.Sum128(), cpu.X86.HasFMA}), errors.Join(err, program.Close())
}
