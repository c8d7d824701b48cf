package predict

import (
	"cmp"
	"encoding/json"
	"fmt"

	"myobench/internal/text/safetext"
	"myobench/models"
)

// Prediction is one line of JSON output.
type Prediction struct {
	Schema    int    `json:"schema"`
	Recording string `json:"recording,omitempty"`
	Subject   string `json:"subject,omitempty"`
	Session   string `json:"session,omitempty"`
	// OnsetMS is set for a command: when its gesture began. Both times count from the start of Recording.
	OnsetMS *float64 `json:"onset_ms,omitempty"`
	TimeMS  float64  `json:"time_ms"`
	// Decision is nil if the model declines to decide.
	Decision   *string `json:"decision"`
	Confidence float32 `json:"confidence"`
	// Without lists the channels, from 1, that the decision was made without.
	Without   []int  `json:"without,omitempty"`
	Label     string `json:"label,omitempty"`
	Synthetic bool   `json:"synthetic,omitempty"`
}

// print leaves a failed write for Flush to report.
func (r *Recogniser) print(endFrame int, d models.Decision) {
	line := Prediction{Schema: 1, Confidence: d.Confidence, Without: r.stream.Without(), Synthetic: r.synthetic}
	o, trial := r.task.place(r, endFrame, &line)
	if o == nil {
		return
	}
	line.Recording, line.Subject, line.Session = o.name, o.subject, o.session
	line.TimeMS = 1000 * float64(endFrame-o.start) / r.Fitted.Pipeline().Rate()
	decision, v := "(no gesture)", verdict{trial: trial}
	if d.Class != models.NoGesture {
		decision = r.Fitted.Classes()[d.Class]
		line.Decision, v.decision = &decision, decision
	}
	if r.trials != nil {
		r.verdicts = append(r.verdicts, v)
	}
	r.decisions++
	r.pass(line)
	if r.JSON {
		_ = json.NewEncoder(r.out).Encode(line)
		return
	}
	heading, onset := "", ""
	if line.OnsetMS != nil {
		heading, onset = "onset (s)  ", fmt.Sprintf("%9.3f  ", *line.OnsetMS/1000)
	}
	if r.decisions == 1 {
		fmt.Fprintf(r.out, "%s%9s  %-18s %10s  %s\n", heading, "time (s)", "decision", "confidence", "label")
	}
	if o.heading != "" {
		fmt.Fprintln(r.out, safetext.Terminal(o.heading))
		o.heading = ""
	}
	fmt.Fprintf(r.out, "%s%9.3f  %-18s %10.2f  %s\n", onset, line.TimeMS/1000, safetext.Terminal(decision), d.Confidence, safetext.Terminal(cmp.Or(line.Label, "-")))
}
