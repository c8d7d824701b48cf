package predict

import (
	"fmt"
	"slices"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/text/safetext"
	"myobench/pipeline"
)

// failing is what has been said of the outages of one session.
type failing struct {
	// told counts those that have been announced, and lasting indexes those whose end has not.
	told    int
	lasting []int
}

// announceOutages warns of each sensor that has failed since the last call, and tells of those that have recovered.
func (r *Recogniser) announceOutages() {
	outages := r.stream.Outages()
	for ; r.failing.told < len(outages); r.failing.told++ {
		o := outages[r.failing.told]
		symptom, remedy := o.Advice()
		_ = r.out.Flush() // The last Flush reports a failure.
		from := r.when(o.Start)
		r.Warn(fmt.Sprintf("channel %d %s, and is done without from %s: %s", o.Channel, symptom, from, remedy))
		r.failing.lasting = append(r.failing.lasting, r.failing.told)
	}
	r.failing.lasting = slices.DeleteFunc(r.failing.lasting, func(i int) bool {
		o := outages[i]
		goesOn := func(next pipeline.Outage) bool { return next.Channel == o.Channel && next.Start == o.End }
		if o.End > 0 && !slices.ContainsFunc(outages[i:], goesOn) {
			r.say("Channel %d works again from %s", o.Channel, safetext.Terminal(r.when(o.End)))
		}
		return o.End > 0
	})
}

// when gives the time of a frame of the session, as the decisions count it.
func (r *Recogniser) when(frame int) string {
	o := r.originOf(frame)
	time := fmt.Sprintf("%.1f s", float64(frame-o.start)/r.Fitted.Pipeline().Rate())
	if o.name == "" {
		return time
	}
	return time + " of " + o.name
}

// describeOutages names the sensors that are done without now, for the page. It is "" if there is none.
func (r *Recogniser) describeOutages() string {
	if len(r.failing.lasting) == 0 {
		return ""
	}
	return "Doing without: " + strings.Join(seq.Map(r.failing.lasting, func(i int) string {
		o := r.stream.Outages()[i]
		symptom, _ := o.Advice()
		return fmt.Sprintf("channel %d %s", o.Channel, symptom)
	}), "; ") + ". "
}
