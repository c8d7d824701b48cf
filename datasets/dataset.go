// Package datasets reads, writes, downloads and inspects labelled EMG recordings,
// and makes a synthetic set.
package datasets

import (
	"slices"

	"myobench/datasets/channel"
	"myobench/datasets/internal/channellist"
)

// Dataset is a set of recordings that share a rate, a channel count and class names.
type Dataset struct {
	// Name is the base name of what was loaded, and Layout the file layout that was recognised.
	Name, Layout string
	// Pattern is the one by which the names were read, whether it was given or inferred. It is empty if there was none.
	Pattern string
	// Inferred says in one line what was taken from the names and from myobench.yaml. It is empty if nothing was.
	Inferred string
	// Rate is in frames a second.
	Rate     float64
	Channels int
	// ChannelList has an entry for each of the Channels. Load always fills it; see Describe for other sets.
	ChannelList []channel.Channel
	// Classes names the labels; Trial.Class indexes it. Unmarked signal is not a class.
	Classes []string
	// Meanings has an entry for each of Classes where those are numbers whose gestures the layout knows. Otherwise it is nil.
	Meanings []string
	// RestClass is the one of Classes that the layout knows to be rest. It is empty if the layout does not know.
	RestClass string
	// Rings counts the channels in each ring of electrodes, in order: {8, 8} for two armbands.
	// It is nil if neither the layout nor the files tell.
	Rings []int
	// Recordings are in natural order of subject, session and source, so a subject's first session comes first.
	// A session named train, training, pre or before precedes its fellows.
	Recordings []Recording
	// Synthetic is true if any recording was generated and not measured.
	Synthetic bool
	// Files are the inputs, in order of name.
	Files []File
	// Warnings tell what was skipped or repaired while loading.
	Warnings []string

	// measuredRate is the median rate of the rows by their timestamps, or 0 if there are none.
	measuredRate float64
	// resampled counts the recordings whose rows were not samples.
	resampled int
}

// Describe returns a copy of ChannelList. Where that does not have an entry for each channel, as in a set
// that a program made, it describes EMG channels named emg1, emg2 and so on, in the set's Rings.
func (d *Dataset) Describe() []channel.Channel {
	if len(d.ChannelList) == d.Channels {
		return slices.Clone(d.ChannelList)
	}
	list := channellist.Plain(d.Channels)
	channellist.SetRings(list, d.Rings)
	return list
}

// File identifies one input by its content.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Recording is the signal of one subject in one session. A session may have several.
type Recording struct {
	// Subject and Session are never empty. Source is the file's name inside the data set.
	Subject, Session, Source string
	// Samples holds frames with channels interleaved, in Myo counts where the scale is known.
	Samples []float32
	// Trials are in order and do not overlap. Frames outside them are unmarked.
	Trials []Trial
	// Gaps lists, in order, each frame that does not follow on from the one before.
	// A gap may lie inside a trial. No window or filter spans one.
	Gaps []int
	// Poses are the armband's own decisions, in order, if they were recorded.
	Poses []Pose
	// Activity lists, in order, the frames where the recording marks the muscle as active. Few recordings do.
	Activity []Span
	// Mode is "raw" if the armband's mains filter was off, "filtered" if it was on, and "" if the file does not say.
	Mode string
	// Factors are those that hold for the whole recording, whether or not it has trials.
	Factors Factors

	// cropped says that its gaps lie between trials that were saved apart.
	cropped bool
}

// Span is the frames from Start up to, and not including, End.
type Span struct{ Start, End int }

// Trial is one performance of a gesture: frames Start up to, and not including, End.
type Trial struct {
	Start, End int
	Class      int
	// Repetition is the file's own number for the trial, from 1: a set that counts from 0 has one added. It is 0 if the file gives none.
	Repetition int
	// Factors are all the further factors of the trial, its recording's included.
	Factors Factors
}

// Pose is a change in what the armband's own recogniser reports.
type Pose struct {
	Frame int
	// Name is rest, fist, wave-in, wave-out, open, pinch or unknown.
	Name string
}
