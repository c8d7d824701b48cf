package chart

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Rings shows a value for each electrode, at its place around the arm. The rings stand side by side.
type Rings struct {
	Title, Note, ScaleLabel string
	Rings                   []Ring
	// Low and High are the values of the lightest and the darkest shade.
	Low, High float64
}

// Ring lists its electrodes clockwise from the top, with a name and a tile for each.
type Ring struct {
	Name  string
	Names []string
	Tiles []Tile
}

const (
	electrodeRadius = 18
	// ringMargin is the room outside the centres of the electrodes.
	ringMargin  = electrodeRadius + 20
	ringsInARow = 2
)

// Chart lays out the rings, large enough that no two electrodes touch.
func (r Rings) Chart() Chart {
	radius := vg.Length(68)
	for _, ring := range r.Rings {
		radius = max(radius, vg.Length(len(ring.Tiles))*(electrodeRadius+2)/math.Pi)
	}
	side := 2 * (radius + ringMargin)
	return Chart{Title: r.Title, Note: r.Note, layout: func(t *typesetter) body {
		scale := span{r.Low, r.High}.padded(0)
		paint := func(c draw.Canvas) {
			for i, ring := range r.Rings {
				column, row := vg.Length(i%ringsInARow), vg.Length(i/ringsInARow)
				centre := vg.Point{X: c.Min.X + (column+0.5)*side, Y: c.Max.Y - (row+0.5)*side}
				ring.draw(c, t, centre, radius, scale)
			}
			left := c.Max.X - scaleRoom + 10
			drawScale(c, t, rectangle(left, c.Max.Y-side+20, left+10, c.Max.Y-20), scale, r.ScaleLabel)
		}
		columns, rows := min(len(r.Rings), ringsInARow), (len(r.Rings)+ringsInARow-1)/ringsInARow
		return body{width: side*vg.Length(columns) + scaleRoom, height: side * vg.Length(rows), draw: paint}
	}}
}

func (r Ring) draw(c draw.Canvas, t *typesetter, centre vg.Point, radius vg.Length, scale span) {
	round := star(32, 1, 1, 0)
	centred := t.style(labelSize, text.XCenter, text.YCenter)
	c.SetLineStyle(draw.LineStyle{Color: gridLine.Color, Width: 5})
	c.Stroke(place(nil, round, radius, centre))
	c.FillText(centred, centre, r.Name)
	for i, tile := range r.Tiles {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(r.Tiles)))
		outward := vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}
		at := centre.Add(outward.Scale(radius))
		background, foreground := white, ink
		if tile.Filled {
			background, foreground = shade(scale.share(tile.Value))
		}
		disc := place(nil, round, electrodeRadius, at)
		c.SetColor(background)
		c.Fill(disc)
		c.SetLineStyle(frameLine)
		c.Stroke(disc)
		inside := centred
		inside.Color = foreground
		c.FillText(inside, at, tile.Text)
		c.FillText(centred, at.Add(outward.Scale(electrodeRadius+9)), r.Names[i])
	}
}
