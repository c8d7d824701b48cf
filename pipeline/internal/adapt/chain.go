// Package adapt fits a recogniser to one session: a person, and how the armband sits that day.
//
// Learn condenses the training rows into a Reference. Fit compares a session with it, and answers
// with a Correction of the session's rows and, if it has come to know the session's classes, rows
// to fit the model to anew. Unlabelled rows arrive as a bare matrix, so no test label can be read.
package adapt

import (
	"slices"
	"strings"

	"myobench/internal/catalog"
	"myobench/internal/usage"
)

type setter func(*Chain, catalog.Values)

var table = catalog.Table[setter]{Kind: "adaptation", Entries: []catalog.Entry[setter]{
	{Name: "none", Help: "use nothing of the tested session"},
	{
		Name: "align", Help: "turn the training sessions to agree, and each window by itself to the likeliest way they wore the armband; reads nothing of the tested session",
		Make: func(c *Chain, _ catalog.Values) { c.align = true },
	},
	{
		Name: "centre", Help: "subtract each session's own mean feature vector",
		Make: func(c *Chain, _ catalog.Values) { c.centre = true },
	},
	{
		Name: "rotate", Help: "find how far the armband is turned in each session, and turn it back",
		Settings: []catalog.Setting{
			catalog.Int("max", 0, 0, 1024, "the largest turn tried, in channels").ByDefault("any"),
			catalog.Choice("mirror", "also try the channels in reverse, as on the other arm or upside down", "no", "yes"),
		},
		Make: func(c *Chain, v catalog.Values) {
			c.rotate, c.maxTurn, c.mirror = true, v.Int("max"), v.Text("mirror") == "yes"
			if v.Text("max") == "any" {
				c.maxTurn = anyTurn
			}
		},
	},
	{
		Name: "self-train", Help: "work out the classes of the session's unlabelled windows, and fit the model to them",
		Settings: []catalog.Setting{
			catalog.Choice("order", "whether neighbours in time are taken to share a class while adapting", "use", "ignore"),
		},
		Make: func(c *Chain, v catalog.Values) { c.selfTrain, c.ignoreOrder = true, v.Text("order") == "ignore" },
	},
	{
		Name: "track", Help: "follow the armband's turn, its channels' gains and the class means from the signal heard so far; no labels and no waiting",
		Settings: []catalog.Setting{
			catalog.Int("ring", 0, 1, 1024, "the channels of each armband; 1 if the electrodes form no ring").ByDefault("auto"),
			catalog.Choice("rest", "anchor takes what is too quiet for a gesture for rest", "follow", "anchor"),
		},
		Make: func(c *Chain, v catalog.Values) {
			c.track, c.ring, c.anchorsRest = true, v.Int("ring"), v.Text("rest") == "anchor"
		},
	},
}}

// Catalog describes the blocks, in the order in which they act.
func Catalog() []catalog.Info { return table.Infos() }

// Chain is a set of blocks. They act in the order of the catalog, however they were written.
type Chain struct {
	text                             string
	align, centre, rotate, selfTrain bool
	maxTurn                          int
	mirror, ignoreOrder              bool
	track, anchorsRest               bool
	// ring is the number of channels that the user gave each ring, or 0.
	ring int
}

// Parse reads text such as "centre+rotate:mirror=yes+self-train".
func Parse(text string) (Chain, error) {
	var c Chain
	names := catalog.Names(Catalog())
	spellings := make([]string, len(names))
	parts := catalog.SplitChain(text)
	for _, part := range parts {
		set, values, err := table.Parse(part)
		if err != nil {
			return c, err
		}
		at := slices.Index(names, values.Name())
		switch {
		case spellings[at] != "":
			return c, usage.Errorf("adaptation %q has %s twice: keep one", text, values.Name())
		case set != nil:
			set(&c, values)
		case len(parts) > 1:
			return c, usage.Errorf("adaptation %q joins none to other blocks: remove none", text)
		}
		spellings[at] = values.String()
	}
	c.text = strings.Join(slices.DeleteFunc(spellings, func(s string) bool { return s == "" }), "+")
	return c, nil
}

// String is the canonical spelling.
func (c Chain) String() string { return c.text }

// ReadsSession reports whether the chain reads a stretch of the tested session's unlabelled rows before it decides.
func (c Chain) ReadsSession() bool { return c.centre || c.rotate || c.selfTrain }

// Tracks reports whether the chain follows the tested session as it goes.
func (c Chain) Tracks() bool { return c.track }

// AnchorsRest reports whether tracking tells rest from the gestures by how quiet it is.
func (c Chain) AnchorsRest() bool { return c.anchorsRest }
