package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	ink, grey, white = rgb(0x1a1a1a), rgb(0x555555), rgb(0xffffff)
	gridLine         = draw.LineStyle{Color: rgb(0xe2e2e2), Width: 0.5}
	frameLine        = draw.LineStyle{Color: grey, Width: 0.5}

	// okabeIto is Okabe and Ito's palette for colour-blind readers, with grey and wine for its black and yellow.
	okabeIto = []color.RGBA{rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0xd55e00), rgb(0x444444), rgb(0x882255)}
	// markers number one fewer than the colours, so that 56 series all differ.
	markers = []vg.Path{star(6, 1, 1, 0), star(3, 1.35, 0.675, 0), star(4, 1.25, 0.884, 0.5), star(4, 1.3, 0.92, 0),
		star(3, 1.35, 0.675, 0.5), star(4, 1.5, 0.5, 0.5), star(5, 1.5, 0.65, 0)}
)

// star is a shape with alternate corners at two radii, turned by a fraction of one point.
func star(points int, outer, inner, turn float64) vg.Path {
	var path vg.Path
	for i := range 2 * points {
		sin, cos := math.Sincos((float64(i)/2 + turn) * 2 * math.Pi / float64(points))
		radius := []float64{outer, inner}[i%2]
		if corner := (vg.Point{X: vg.Length(radius * sin), Y: vg.Length(radius * cos)}); i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	return path
}

func seriesColour(series int) color.RGBA { return okabeIto[series%len(okabeIto)] }

func drawMarker(c draw.Canvas, series int, radius vg.Length, at vg.Point) {
	c.SetColor(seriesColour(series))
	c.Fill(place(nil, markers[series%len(markers)], radius, at))
}

func mix(a, b color.RGBA, share float64) color.RGBA {
	part := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + share*(float64(y)-float64(x)))) }
	return color.RGBA{part(a.R, b.R), part(a.G, b.G), part(a.B, b.B), 255}
}

// tint is a series' colour as a background.
func tint(series int) color.RGBA { return mix(white, seriesColour(series), 0.28) }

// barColour is light enough for a mark to show on it.
func barColour(series int) color.RGBA { return mix(white, seriesColour(series), 0.6) }

// shade runs from near white at 0 to dark blue at 1, so it survives colour blindness and
// grey print. It also gives a colour for text on that shade.
func shade(level float64) (background, foreground color.RGBA) {
	level = min(max(level, 0), 1)
	background = mix(rgb(0xf7fbff), rgb(0x6baed6), 2*level)
	if level > 0.5 {
		background = mix(rgb(0x6baed6), rgb(0x08306b), 2*level-1)
	}
	if level > 0.67 {
		return background, white
	}
	return background, ink
}

// sample draws, around a point, what a name in a legend stands for.
type sample func(c draw.Canvas, centre vg.Point)

type legendEntry struct {
	name   string
	sample sample
}

func lineSample(style draw.LineStyle) sample {
	return func(c draw.Canvas, at vg.Point) { c.StrokeLine2(style, at.X-8, at.Y, at.X+8, at.Y) }
}

func patchSample(colour color.Color) sample {
	return func(c draw.Canvas, at vg.Point) { fill(c, colour, rectangle(at.X-7, at.Y-4.5, at.X+7, at.Y+4.5)) }
}

// layoutLegend flows the entries in rows below the plot, where they cannot hide data.
func layoutLegend(t *typesetter, entries []legendEntry, room vg.Length) (height vg.Length, paint func(c draw.Canvas, topLeft vg.Point)) {
	const sampleWidth, rowHeight = 20, 13
	names, places := make([]string, len(entries)), make([]vg.Point, len(entries))
	x := room
	for i, entry := range entries {
		names[i] = t.label(entry.name, labelSize, room-sampleWidth)
		width := sampleWidth + textWidth(names[i], labelSize)
		if x+width > room {
			x, height = 0, max(height, 4)+rowHeight
		}
		places[i] = vg.Point{X: x, Y: rowHeight/2 - height}
		x += width + 10
	}
	return height, func(c draw.Canvas, topLeft vg.Point) {
		for i, entry := range entries {
			at := topLeft.Add(places[i])
			entry.sample(c, at.Add(vg.Point{X: 8}))
			c.FillText(t.style(labelSize, text.XLeft, text.YCenter), at.Add(vg.Point{X: sampleWidth}), names[i])
		}
	}
}
