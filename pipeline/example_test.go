package pipeline_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"congener/pipeline"
)

// Fit the embedded aroma example, and ask its results how volatile ethyl lactate is in a spirit.
func Example() {
	dir, err := os.MkdirTemp("", "congener")
	if err != nil {
		log.Fatal(err)
	}
	results := filepath.Join(dir, "results")
	options := pipeline.Options{Example: "aroma", Out: results, Objectives: []string{"ln-alpha"}, Formats: []string{"csv"}}
	if err := pipeline.Run(context.Background(), options, io.Discard); err != nil {
		fmt.Println(err)
	}
	question := pipeline.Question{Results: results, Compounds: []string{"ethyl lactate"}, X2: []float64{0.2}, Format: "table"}
	if err := pipeline.Predict(question, os.Stdout); err != nil {
		fmt.Println(err)
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output:
	// compound       model  parameter_set  x2   w2       P_kPa  T_K     K1      alpha12   alpha13  gamma1  H1_kPa  abv     abv_vapor  extrapolated  note
	// ethyl lactate  nrtl   fitted         0.2  0.38998  101.3  356.32  0.2547  0.095293  0.43779  3.0039  25.801  46.308  80.964     no            undetermined-parameters
}
