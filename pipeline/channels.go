package pipeline

import (
	"slices"
	"strconv"
	"strings"

	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
)

// parseChannels reads Config.Channels. It returns the channels from 0 and ascending, or nil for all.
func parseChannels(text string) (channels []int, err error) {
	const most = 1 << 16
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" || text == "all" {
		return nil, nil
	}
	for part := range strings.SplitSeq(text, "+") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(strings.TrimSpace(from))
		last, lastErr := strconv.Atoi(strings.TrimSpace(to))
		if firstErr != nil || lastErr != nil || first < 1 || last < first || last > most {
			return nil, usage.Errorf("--channels %s: count channels from 1, as in 1+3+5+7 or 1-4, or type all", text)
		}
		for number := first; number <= last; number++ {
			channels = append(channels, number-1)
		}
	}
	slices.Sort(channels)
	return slices.Compact(channels), nil
}

// spellChannels is the canonical spelling of what parseChannels returns.
func spellChannels(channels []int) string {
	return strings.Join(seq.Map(channels, func(c int) string { return strconv.Itoa(c + 1) }), "+")
}

// useChannels settles which of the signal's channels the pipeline uses.
func (p *Pipeline) useChannels() error {
	p.used = p.chosen
	if p.used == nil {
		p.used = seq.Indexes(p.channels)
	}
	if last := slices.Max(p.used) + 1; last > p.channels {
		return usage.Errorf("--channels names channel %d, and the signal has %d: choose from 1 to %[2]d",
			last, p.channels)
	}
	return nil
}

// Channels returns the number of channels in each frame that the pipeline is given, whether it uses them or not.
func (p *Pipeline) Channels() int { return p.channels }

// UsedChannels lists the channels that features are made from, counted from 1 in the signal of training.
func (p *Pipeline) UsedChannels() []int { return seq.Map(p.used, func(c int) int { return c + 1 }) }

// ChannelCounts lists the numbers of channels that ForChannels accepts: that of the signal of training, and then that
// of UsedChannels if it is less.
func (p *Pipeline) ChannelCounts() []int {
	return slices.Compact([]int{p.trainedChannels, len(p.used)})
}

// ForChannels returns a recogniser for frames of so many channels: all those of training, or only UsedChannels, in
// their order. Both are saved alike.
func (f *Fitted) ForChannels(channels int) (*Fitted, error) {
	if !f.pipeline.made() {
		return nil, errNotMade
	}
	next, p := *f, *f.pipeline
	if !slices.Contains(p.ChannelCounts(), channels) {
		return nil, usage.Errorf("the signal has %d channels, but the model was trained on %s: "+
			"train on signal of the same kind", channels, p.DescribeChannels())
	}
	var err error
	p.channels, next.pipeline = channels, &p
	p.design, err = p.filter.Design(p.rate, channels)
	p.designSensors()
	return &next, err
}

// DescribeChannels says what the pipeline was bound to: "8 channels", or "channels 1+3+5+7 of 8".
func (p *Pipeline) DescribeChannels() string {
	all := strconv.Itoa(p.trainedChannels)
	switch {
	case !p.usesSubset():
		return phrase.Count(p.trainedChannels, "channel")
	case len(p.used) == 1:
		return "channel " + p.config.Channels + " of " + all
	}
	return "channels " + p.config.Channels + " of " + all
}

func (p *Pipeline) usesSubset() bool { return len(p.used) < p.trainedChannels }

// pickChannels returns the used channels of whole frames. That is frames itself if they hold no other. Otherwise it is
// *buffer, which grows if it must.
func (p *Pipeline) pickChannels(buffer *[]float32, frames []float32) []float32 {
	if len(p.used) == p.channels {
		return frames
	}
	picked := seq.Resize(*buffer, len(frames)/p.channels*len(p.used))
	*buffer = picked
	for ; len(picked) > 0; picked, frames = picked[len(p.used):], frames[p.channels:] {
		for i, c := range p.used {
			picked[i] = frames[c]
		}
	}
	return *buffer
}

// pickWindows is pickChannels for the stretch of a recording that some windows cover. It counts them from its start.
func (p *Pipeline) pickWindows(filtered []float32, starts, ends []int) (_ []float32, newStarts, newEnds []int) {
	if len(p.used) == p.channels || len(starts) == 0 || len(ends) == 0 {
		return filtered, starts, ends
	}
	last := max(0, min(slices.Max(ends), len(filtered)/p.channels))
	first := max(0, min(slices.Min(starts), last))
	recount := func(frame int) int { return frame - first }
	picked := p.pickChannels(new([]float32), filtered[first*p.channels:last*p.channels])
	return picked, seq.Map(starts, recount), seq.Map(ends, recount)
}
