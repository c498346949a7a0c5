// Package pipeline is the program as a library: Run, Check, Predict, Compounds, Diff and Init are its commands.
// It holds the options, the order of the phases and stages, the cache and the manifest, and no thermodynamics.
//
// Start reading at Run. It builds a setup from the defaults, the configuration and the Options (setup.go), has a runner
// take the input through the phases (runner.go), and publishes the results (write.go). Within a phase each system is
// a job, which goes through the stages (job.go) unless the cache has its results (memo.go).
package pipeline
