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

// begin starts a stage of so many steps. The caller calls step after each, from any goroutine, and end after the last.
func (p *progress) begin(stage string, steps int) (step, end func()) {
	started := time.Now()
	bar := p.newBar(stage, steps)
	nowAndThen := rate.Sometimes{Interval: logEvery}
	step = func() {
		_ = bar.Add(1) // a bar that cannot be drawn is no reason to stop
		if p.terminal == nil && time.Since(started) > logEvery {
			nowAndThen.Do(func() { p.log.Info().Int64("done", bar.State().CurrentNum).Int("of", steps).Msg(stage) })
		}
	}
	end = func() {
		_ = bar.Finish()
		p.timings = append(p.timings, timing{Stage: stage, Seconds: time.Since(started).Round(time.Millisecond).Seconds()})
	}
	return step, end
}

// newBar returns a progress bar. Without a terminal it draws nothing, and only counts.
func (p *progress) newBar(stage string, steps int) *progressbar.ProgressBar {
	screen := p.terminal
	if screen == nil {
		screen = io.Discard
	}
	return progressbar.NewOptions(max(steps, 1),
		progressbar.OptionSetWriter(screen),
		progressbar.OptionSetDescription(stage),
		progressbar.OptionSetWidth(30),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(time.Second/10),
		progressbar.OptionClearOnFinish())
}
