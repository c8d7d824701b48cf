// Package gestures tells a person how to make a gesture: a line of instruction and a picture,
// drawn here for the usual gestures or taken from a folder.
package gestures

import (
	"slices"
	"strings"
)

// Guide shows one gesture. Instruction and Picture are empty if nothing is known of it.
type Guide struct {
	Name, Instruction string
	// Picture is an image file, of the media type PictureType.
	Picture     []byte
	PictureType string
	// Warnings tell of its files that may not be shown as their author meant.
	Warnings []string
}

// Rest is the name of the relaxed hand.
const Rest = "rest"

// Activity is the name of ordinary activity, in which no gesture is made.
const Activity = "activity"

type entry struct {
	names       string // Keys, with a space between them.
	instruction string
	draw        func(*sketch)
}

var table = []entry{
	{"rest relax relaxed neutral idle nomotion nogesture", "Let your hand and arm go loose", drawRest},
	{"fist closed close handclose handclosed", "Close your hand firmly, thumb outside", drawFist},
	{"open spread fingersspread handopen", "Stretch your fingers and spread them wide", drawOpen},
	{"wavein flexion wristflexion", "Bend your wrist towards the palm side", drawWristBend(-1)},
	{"waveout extension wristextension", "Bend your wrist back, away from the palm", drawWristBend(1)},
	{"radialdeviation", "Tilt your flat hand towards the thumb", drawTilt(1)},
	{"ulnardeviation", "Tilt your flat hand towards the little finger", drawTilt(-1)},
	{"pinch", "Press the tips of thumb and index finger together", drawPinch},
	{"doubletap", "Tap thumb and middle finger together twice", drawDoubleTap},
	{"thumb", "Bend your thumb across the palm", drawThumb},
	{"index indexfinger", "Bend your index finger to the palm", drawFinger(index)},
	{"middle middlefinger", "Bend your middle finger to the palm", drawFinger(middle)},
	{"ring ringfinger", "Bend your ring finger to the palm", drawFinger(ring)},
	{"little littlefinger pinky", "Bend your little finger to the palm", drawFinger(little)},
	{Activity, "Type, write or handle things, with no gesture", drawActivity},
}

func find(name string) int {
	return slices.IndexFunc(table, func(e entry) bool { return slices.Contains(strings.Fields(e.names), key(name)) })
}

// IsRest reports whether a name means the relaxed hand: it is restClass, or one of the usual names if that is "".
func IsRest(name, restClass string) bool {
	if restClass != "" {
		return Same(name, restClass)
	}
	return find(name) == find(Rest)
}

func builtIn(name string) Guide {
	i := find(name)
	if i < 0 {
		return Guide{Name: name}
	}
	var s sketch
	table[i].draw(&s)
	return Guide{Name: name, Instruction: table[i].instruction, Picture: s.svg(), PictureType: svgType}
}
