package chart

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"myobench/internal/text/safetext"
)

// Key numbers the names that a chart cannot show in full.
type Key struct {
	// File is where the chart tells its reader to look them up.
	File  string
	names []string
}

// Text lists the numbered names, and is empty if there are none.
func (k *Key) Text() string {
	var out strings.Builder
	for i, name := range k.names {
		fmt.Fprintf(&out, "[%d] %s\n", i+1, name)
	}
	return out.String()
}

// typesetter measures and draws the text of one chart in one format. SVG leaves
// glyphs to its viewer; PNG and PDF take them from the built-in font or the system's.
type typesetter struct {
	format string
	key    *Key
	// keyed is set once a name has been numbered.
	keyed bool
}

var _ text.Handler = (*typesetter)(nil)

func newTypesetter(format string, key *Key) *typesetter { return &typesetter{format: format, key: key} }

func (t *typesetter) style(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, XAlign: x, YAlign: y, Handler: t}
}

func (t *typesetter) number(name string) string {
	t.keyed = true
	if !slices.Contains(t.key.names, name) {
		t.key.names = append(t.key.names, name)
	}
	return fmt.Sprintf("[%d]", slices.Index(t.key.names, name)+1)
}

func clean(name string) string { return norm.NFC.String(safetext.Terminal(name)) }

func (t *typesetter) undrawable(s string) bool {
	return t.format != "svg" && strings.ContainsFunc(s, func(r rune) bool { return glyphFor(r) == nil })
}

// label returns name as one line that fits. One that is too long or cannot be drawn is numbered.
func (t *typesetter) label(name string, size, room vg.Length) string {
	name = clean(name)
	if t.undrawable(name) {
		return t.number(name)
	}
	if textWidth(name, size) <= room {
		return name
	}
	tail := "… " + t.number(name)
	return name[:fitting(name, size, room-textWidth(tail, size))] + tail
}

// labels is label for several names, and also gives the greatest width.
func (t *typesetter) labels(names []string, size, room vg.Length) (labels []string, widest vg.Length) {
	for _, name := range names {
		labels = append(labels, t.label(name, size, room))
		widest = max(widest, textWidth(labels[len(labels)-1], size))
	}
	return labels, widest
}

// wrap breaks a paragraph into lines that fit, numbering each word that cannot be drawn.
func (t *typesetter) wrap(paragraph string, size, room vg.Length) []string {
	words := strings.Fields(clean(paragraph))
	for i, word := range words {
		if t.undrawable(word) {
			words[i] = t.number(word)
		}
	}
	var lines []string
	for rest := strings.Join(words, " "); rest != ""; {
		cut := fitting(rest, size, room)
		if cut < len(rest) {
			if space := strings.LastIndexByte(rest[:cut+1], ' '); space > 0 {
				cut = space
			}
		}
		lines, rest = append(lines, rest[:cut]), strings.TrimLeft(rest[cut:], " ")
	}
	return lines
}

// advance guesses for a character with no glyph here, which only an SVG viewer will draw.
func advance(r rune) vg.Length {
	switch g := glyphFor(r); {
	case g != nil:
		return g.advance
	case r < 0x1100: // Alphabets, as opposed to ideographs and emoji.
		return 0.65
	}
	return 1.2
}

func textWidth(line string, size vg.Length) (width vg.Length) {
	for _, r := range line {
		width += advance(r) * size
	}
	return width
}

// fitting returns the length in bytes of the longest start of line that fits: at least one character.
func fitting(line string, size, room vg.Length) int {
	for i, r := range line {
		if room -= advance(r) * size; room < 0 && i > 0 {
			return i
		}
	}
	return len(line)
}

// A line of text reaches this far above and below its baseline, at a font size of 1.
const ascent, descent = 0.85, 0.15

// Cache implements text.Handler.
func (*typesetter) Cache() *font.Cache { return plot.DefaultTextHandler.Cache() }

// Extents implements text.Handler.
func (*typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: leading * f.Size}
}

// Lines implements text.Handler.
func (*typesetter) Lines(paragraph string) []string { return strings.Split(paragraph, "\n") }

// Box implements text.Handler.
func (*typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return textWidth(line, f.Size), ascent * f.Size, descent * f.Size
}

// Draw implements text.Handler.
func (t *typesetter) Draw(c vg.Canvas, paragraph string, style text.Style, at vg.Point) {
	if paragraph == "" {
		return
	}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	size := style.Font.Size
	baseline := at.Y + style.Height(paragraph)*vg.Length(1+style.YAlign) - ascent*size
	for _, line := range t.Lines(paragraph) {
		t.drawLine(c, line, style.Font, vg.Point{X: at.X + vg.Length(style.XAlign)*textWidth(line, size), Y: baseline})
		baseline -= leading * size
	}
}

// foreign reports whether the built-in font lacks a character.
func foreign(r rune) bool {
	g := glyphFor(r)
	return g == nil || !g.builtIn
}

// drawLine keeps text as text where the format allows, and otherwise fills its outlines.
func (t *typesetter) drawLine(c vg.Canvas, line string, f font.Font, at vg.Point) {
	if t.format == "svg" || t.format == "pdf" && !strings.ContainsFunc(line, foreign) {
		c.FillString(font.Face{Font: f, Face: builtIn()}, at, line)
		return
	}
	var path vg.Path
	for _, r := range line {
		if g := glyphFor(r); g != nil {
			path = place(path, g.outline, f.Size, at)
		}
		at.X += advance(r) * f.Size
	}
	c.Fill(path)
}
