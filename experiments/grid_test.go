package experiments

import (
	"fmt"
	"strings"
	"testing"

	"myobench/internal/usage"
)

func TestGridOrderAndDuplicates(t *testing.T) {
	p, err := newPlan(Config{Window: "100ms:250ms:100ms,0.1s,trial", Stride: "50ms,100ms", Model: "lda,knn,knn:k=5"}, 0)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range p.Cells {
		got = append(got, fmt.Sprint(c.WindowMS, "/", c.StrideMS, c.Model))
	}
	want := "100/50lda 100/50knn 100/100lda 100/100knn 200/50lda 200/50knn 200/100lda 200/100knn 0/0lda 0/0knn"
	if strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func TestMistakesSayWhatToType(t *testing.T) {
	for want, config := range map[string]Config{
		"type 200ms":                 {Window: "200"},
		"FROM:TO:STEP":               {Window: "500ms:100ms:50ms"},
		"commas separate models":     {Model: "svm:c=1,10"},
		"no time at all":             {Stride: "0ms"},
		"more than 100000 cells":     {Window: "1ns:1000h:1ns"},
		"shorten a list":             {Window: "1ms:1s:1ms", Stride: "1ms:1s:1ms"},
		`did you mean "knn"`:         {Model: "lda,kn"},
		`did you mean "session"`:     {Protocol: "sesion"},
		`did you mean "sliding"`:     {Method: Method{Cut: "slidng"}},
		"need --protocol subject":    {Method: Method{Split: Split{TestSubjects: "1"}}},
		"from 2 to":                  {Method: Method{Split: Split{Folds: 1}}},
		"add up to 1":                {Protocol: "random", Method: Method{Split: Split{TestShare: 0.5, TrainShare: 0.6}}},
		"need an unseen session":     {Method: Method{Calibrate: 1}},
		"or a share such as 50%":     {Protocol: "session", Method: Method{AdaptFirst: "100%"}},
		"--score event needs --cut":  {Method: Method{Score: "event"}},
		"--trim: 100 has no unit":    {Method: Method{Trim: "100"}},
		"needs --unmarked":           {Method: Method{Balance: "unmarked"}},
		"--window trial goes with":   {Window: "trial", Method: Method{Cut: "sliding"}},
		`did you mean "window-sweep`: {Paper: "windowsweep"},
	} {
		if err := config.Check(nil); !usage.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTwoSpellingsOfATunedModelAreOneCell(t *testing.T) {
	p, err := newPlan(Config{Model: "svm:c=1/10,svm:c=1.0/10,svm:kernel=rbf:c=1/1e1,svm:c=10/1"}, 0)
	if err != nil || len(p.Cells) != 2 || p.Cells[0].Model != "svm:c=1/10" || p.Cells[1].Model != "svm:c=10/1" {
		t.Errorf("%v, %v", p.Cells, err)
	}
}

func TestAStageThatAModelDoesWithoutIsNamed(t *testing.T) {
	for model, want := range map[string]bool{"knn-dtw:templates=2": true, "lda": false} {
		config := quick(Config{Model: model, Adapt: "centre", Protocol: "session", Method: Method{Subjects: "1"}})
		_, warnings, err := Train(t.Context(), smallSet(), config)
		if err != nil || mentions(warnings, "without --adapt centre") != want || mentions(mustRun(t, smallSet(), config, Options{}).Warnings, "without --adapt") != want {
			t.Errorf("%s: %q, %v", model, warnings, err)
		}
	}
}
