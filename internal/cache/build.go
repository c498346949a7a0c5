package cache

import (
	"errors"
	"io"
	"os"
	"runtime"

	"github.com/zeebo/xxh3"
	"golang.org/x/sys/cpu"
)

// Build identifies the running program, and the one feature of the processor that changes the last digits of its results.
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
	type build struct {
		program          xxh3.Uint128
		fusedMultiplyAdd bool
	}
	key := KeyOf(build{program: digest.Sum128(), fusedMultiplyAdd: cpu.X86.HasFMA})
	return key, errors.Join(err, program.Close())
}
