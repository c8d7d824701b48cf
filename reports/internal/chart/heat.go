package chart

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a matrix of shaded, labelled tiles.
type Heat struct {
	Title, Note string
	// The labels name the columns, the rows, and the value that the shade stands for.
	XLabel, YLabel, ScaleLabel string
	Columns, Rows              []string
	// Tiles[0] is the top row.
	Tiles [][]Tile
	// Low and High are the values of the lightest and the darkest shade.
	Low, High float64
}

// Tile is one entry of a Heat. The zero Tile is blank.
type Tile struct {
	Value  float64
	Text   string
	Filled bool
	// Boxed draws a frame around the tile.
	Boxed bool
}

const (
	nameRoom      = 170
	axisLabelRoom = 18
	scaleRoom     = 56
)

// heatLayout holds the measures of a Heat.
type heatLayout struct {
	Heat
	t             *typesetter
	columns, rows []string
	size          vg.Length // of the text
	tile          vg.Point
	// left and below are the room for the names and axis labels.
	left, below vg.Length
	upright     bool // column names are turned to read upwards
	scale       span
}

// Chart lays out the matrix, with tiles as large as their text needs.
func (h Heat) Chart() Chart {
	return Chart{Title: h.Title, Note: h.Note, layout: func(t *typesetter) body {
		l := heatLayout{Heat: h, t: t, size: labelSize, tile: vg.Point{X: 42, Y: 26}, scale: span{h.Low, h.High}.padded(0)}
		if len(h.Columns) > 14 || len(h.Rows) > 14 {
			l.size, l.tile = 7, vg.Point{X: max(14, min(42, 300/vg.Length(max(1, len(h.Columns))))), Y: 14}
		}
		for _, row := range h.Tiles {
			for _, tile := range row {
				l.tile.X = max(l.tile.X, textWidth(tile.Text, l.size)+6)
			}
		}
		l.tile.X = max(l.tile.X, 150/vg.Length(max(1, len(h.Columns))))
		l.tile.Y = max(l.tile.Y, 100/vg.Length(max(1, len(h.Rows))))
		l.XLabel, l.YLabel = t.label(h.XLabel, labelSize, nameRoom), t.label(h.YLabel, labelSize, nameRoom)
		var rowWidth, columnWidth vg.Length
		l.rows, rowWidth = t.labels(h.Rows, l.size, nameRoom)
		l.columns, columnWidth = t.labels(h.Columns, l.size, nameRoom)
		l.left, l.below = axisLabelRoom+rowWidth+4, axisLabelRoom+l.size+4
		if len(h.Columns) <= 8 && columnWidth <= 56 {
			l.tile.X = max(l.tile.X, columnWidth+5)
		}
		if l.upright = columnWidth+3 > l.tile.X; l.upright {
			l.below = axisLabelRoom + columnWidth + 4
		}
		return body{
			width:  l.left + l.tile.X*vg.Length(len(h.Columns)) + scaleRoom,
			height: l.below + l.tile.Y*vg.Length(len(h.Rows)) + 4,
			draw:   l.draw,
		}
	}}
}

func (l heatLayout) draw(c draw.Canvas) {
	area := rectangle(c.Min.X+l.left, c.Min.Y+l.below, c.Max.X-scaleRoom, c.Max.Y-4)
	l.drawTiles(c, area)
	for i, name := range l.rows {
		at := vg.Point{X: area.Min.X - 4, Y: area.Max.Y - (vg.Length(i)+0.5)*l.tile.Y}
		c.FillText(l.t.style(l.size, text.XRight, text.YCenter), at, name)
	}
	style := l.t.style(l.size, text.XCenter, text.YTop)
	if l.upright {
		style = turned(l.t.style(l.size, text.XRight, text.YCenter))
	}
	for j, name := range l.columns {
		c.FillText(style, vg.Point{X: area.Min.X + (vg.Length(j)+0.5)*l.tile.X, Y: area.Min.Y - 4}, name)
	}
	middle := area.Min.Add(area.Max).Scale(0.5)
	c.FillText(l.t.style(labelSize, text.XCenter, text.YBottom), vg.Point{X: middle.X, Y: c.Min.Y + 2}, l.XLabel)
	c.FillText(turned(l.t.style(labelSize, text.XCenter, text.YTop)), vg.Point{X: c.Min.X, Y: middle.Y}, l.YLabel)
	bar := rectangle(area.Max.X+10, max(area.Min.Y, area.Max.Y-240), area.Max.X+20, area.Max.Y)
	drawScale(c, l.t, bar, l.scale, l.ScaleLabel)
}

func turned(style text.Style) text.Style {
	style.Rotation = math.Pi / 2
	return style
}

func (l heatLayout) drawTiles(c draw.Canvas, area vg.Rectangle) {
	for y := area.Min.Y + l.tile.Y; y < area.Max.Y-1; y += l.tile.Y {
		c.StrokeLine2(gridLine, area.Min.X, y, area.Max.X, y)
	}
	for x := area.Min.X + l.tile.X; x < area.Max.X-1; x += l.tile.X {
		c.StrokeLine2(gridLine, x, area.Min.Y, x, area.Max.Y)
	}
	var boxes []vg.Rectangle
	for i, row := range l.Tiles {
		for j, tile := range row {
			left, top := area.Min.X+vg.Length(j)*l.tile.X, area.Max.Y-vg.Length(i)*l.tile.Y
			r := rectangle(left+0.3, top-l.tile.Y+0.3, left+l.tile.X-0.3, top-0.3)
			style := l.t.style(l.size, text.XCenter, text.YCenter)
			if tile.Filled {
				background, foreground := shade(l.scale.share(tile.Value))
				fill(c, background, r)
				style.Color = foreground
			}
			c.FillText(style, r.Min.Add(r.Max).Scale(0.5), tile.Text)
			if tile.Boxed {
				boxes = append(boxes, r)
			}
		}
	}
	outline(c, frameLine, area)
	for _, r := range boxes {
		outline(c, draw.LineStyle{Color: seriesColour(1), Width: 1.8}, r)
	}
}

// drawScale fills bar with the shades, and labels it up to the right edge of c.
func drawScale(c draw.Canvas, t *typesetter, bar vg.Rectangle, scale span, label string) {
	const steps = 48
	height := bar.Size().Y
	for i := range steps { // Each step reaches the top, which leaves no seams.
		background, _ := shade(float64(i) / (steps - 1))
		fill(c, background, rectangle(bar.Min.X, bar.Min.Y+height*vg.Length(i)/steps, bar.Max.X, bar.Max.Y))
	}
	outline(c, frameLine, bar)
	for _, tick := range scale.ticks(5) {
		y := bar.Min.Y + height*vg.Length(scale.share(tick.Value))
		c.StrokeLine2(frameLine, bar.Max.X, y, bar.Max.X+2, y)
		c.FillText(t.style(smallSize, text.XLeft, text.YCenter), vg.Point{X: bar.Max.X + 4, Y: y}, tick.Label)
	}
	at := vg.Point{X: c.Max.X, Y: bar.Min.Y + height/2}
	c.FillText(turned(t.style(smallSize, text.XCenter, text.YBottom)), at, label)
}
