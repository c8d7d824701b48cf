// Package disturb spoils tested signal as a faulty or misplaced armband would. It never moves a frame or reads a label,
// so a disturbed test has the same windows and trials as an intact one.
package disturb

import (
	"math/rand/v2"
	"slices"
	"strings"

	"myobench/datasets/channel"
	"myobench/internal/catalog"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

const none = "none"

// spoiler changes a session in place, given the settings of its entry.
type spoiler func(catalog.Values, session)

// Table is the table of disturbances.
var Table = catalog.Table[spoiler]{Kind: "disturbance", Entries: []catalog.Entry[spoiler]{
	{Name: none, Help: "the signal as it was recorded"},
	{
		Name: "dead", Make: fail, Help: "one channel's sensor has failed",
		Settings: []catalog.Setting{
			catalog.Int("channel", 1, 1, 1<<16, "the EMG channel, counted from 1"),
			catalog.Choice("as", "what it gives: zeros, noise of one count, a Myo's limits, or mains hum of 40 counts",
				"flat", "noise", "saturated", "hum"),
			catalog.Float("hz", 50, 1, 1000, "the frequency of the hum"),
		},
	},
	{
		Name: "turn", Make: turn, Help: "the armband is turned; a fraction mixes two neighbours",
		Settings: []catalog.Setting{
			catalog.Float("by", 1, -256, 256, "channels; with 1, channel 2 gets the signal of channel 1"),
		},
	},
	{
		Name: "noise", Make: addNoise, Help: "white noise, equally strong on every channel and throughout a session",
		Settings: []catalog.Setting{
			catalog.Float("snr", 10, -60, 120, "dB of the session's mean power over that of the noise"),
		},
	},
	{
		Name: "loss", Make: losePackets, Help: "packets of two frames are lost at random, and the frame before is held",
		Settings: []catalog.Setting{catalog.Float("share", 0.05, 0, 1, "the share of packets that are lost")},
	},
}}

// Chain is disturbances that apply one after another. The empty one changes nothing.
type Chain []step

type step struct {
	spoil  spoiler
	values catalog.Values
}

// Parse reads disturbances joined by +. Errors are usage errors.
func Parse(text string) (chain Chain, err error) {
	if text == "" {
		return nil, nil
	}
	for _, part := range catalog.SplitChain(text) {
		spoil, values, err := Table.Parse(part)
		if err != nil {
			return nil, err
		}
		if spoil != nil {
			chain = append(chain, step{spoil, values})
		}
	}
	return chain, nil
}

// String is the canonical spelling. It shows the first setting even at its default, since a reader wants to know it.
func (c Chain) String() string {
	if len(c) == 0 {
		return none
	}
	return strings.Join(seq.Map(c, func(s step) string {
		entry := Table.Entries[slices.Index(catalog.Names(Table.Infos()), s.values.Name())]
		text := entry.Name
		for i, setting := range entry.Settings {
			value := s.values.Text(setting.Name)
			if i == 0 || value != setting.Default {
				text += ":" + setting.Name + "=" + value
			}
		}
		return text
	}), "+")
}

// Check refuses a channel that the signal does not have.
func (c Chain) Check(channels []channel.Channel) error {
	count := len(emgOf(channels))
	for _, s := range c {
		if s.values.Name() == "dead" && s.values.Int("channel") > count {
			return usage.Errorf("--disturb %v: the signal has %d EMG channels: choose from 1 to %[2]d", c, count)
		}
	}
	return nil
}

// Apply returns spoiled copies of the recordings of one session. Each step draws from its own generator, which random
// returns for its place in the chain. The chain must have passed Check.
func (c Chain) Apply(
	recordings [][]float32, channels []channel.Channel, rate float64, random func(step int) *rand.Rand,
) [][]float32 {
	spoiled := seq.Map(recordings, slices.Clone)
	for i, s := range c {
		s.spoil(s.values, session{spoiled, channels, emgOf(channels), rate, random(i)})
	}
	return spoiled
}

func emgOf(channels []channel.Channel) []int {
	return seq.Filter(seq.Indexes(len(channels)), func(c int) bool { return channels[c].Kind == channel.EMG })
}
