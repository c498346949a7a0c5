package pipeline

import (
	"io"
	"time"

	"github.com/rs/zerolog"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/time/rate"
)

// logEvery spaces the lines of progress where there is no terminal.
const logEvery = 10 * time.Second

// timing is how long a stage took.
type timing struct {
	Stage   string  `json:"stage"`
	Seconds float64 `json:"seconds"`
}

// progress shows the stage at hand, and times them all.
type progress struct {
	terminal io.Writer
	log      zerolog.Logger
	timings  []timing
}

// begin starts a stage of so many steps. Steps may be counted concurrently.
func (p *progress) begin(stage string, steps int) (step, end func()) {
	started, lines := time.Now(), rate.Sometimes{Interval: logEvery}
	screen := p.terminal
	if screen == nil {
		screen = io.Discard
	}
	bar := progressbar.NewOptions(max(steps, 1), progressbar.OptionSetWriter(screen), progressbar.OptionSetDescription(stage), progressbar.OptionSetWidth(30),
		progressbar.OptionShowCount(), progressbar.OptionThrottle(time.Second/10), progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop.
	step = func() {
		_ = bar.Add(1)
		if p.terminal == nil && time.Since(started) > logEvery {
			lines.Do(func() { p.log.Info().Int64("done", bar.State().CurrentNum).Int("of", steps).Msg(stage) })
		}
	}
	return step, func() {
		_ = bar.Finish()
		p.timings = append(p.timings, timing{stage, time.Since(started).Round(time.Millisecond).Seconds()})
	}
}
