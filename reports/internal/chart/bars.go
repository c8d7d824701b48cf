package chart

import (
	"image/color"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars has a row for each name, from the top, with a bar from 0 and its number for each series.
func (m Comparison) Bars() Chart {
	const length, numberRoom, below, gap = 290, 30, 32, 4
	return Chart{Title: m.Title, Note: m.Note, layout: func(t *typesetter) body {
		labels, widest := t.labels(m.Names, smallSize, 240)
		thickness := vg.Length(9)
		if len(m.Names)*len(m.Series) <= 12 {
			thickness = 16
		}
		row := thickness*vg.Length(len(m.Series)) + gap
		left, rows := widest+4, row*vg.Length(len(labels))
		paint := func(c draw.Canvas) {
			area := rectangle(c.Min.X+left, c.Min.Y+below, c.Max.X-numberRoom, c.Max.Y)
			m.drawBarAxes(c, t, area)
			for j, label := range labels {
				top := area.Max.Y - vg.Length(j)*row
				at := vg.Point{X: area.Min.X - 4, Y: top - row/2}
				c.FillText(t.style(smallSize, text.XRight, text.YCenter), at, label)
				for i := range m.Series {
					edge := top - gap/2 - vg.Length(i)*thickness
					m.drawBar(c, t, i, j, rectangle(area.Min.X, edge-thickness, area.Max.X, edge))
				}
			}
		}
		spread := func(c draw.Canvas, at vg.Point) {
			whisker(c, whiskerLine, at.Sub(vg.Point{X: 7}), at.Add(vg.Point{X: 7}), vg.Point{Y: 2})
		}
		patch := func(i int) sample { return patchSample(paleBar(i)) }
		return body{
			width: left + length + numberRoom, height: rows + below, draw: paint,
			legend: m.legend(patch, spread, faintDot),
		}
	}}
}

// paleBar is light enough for dots to show on it.
func paleBar(series int) color.RGBA { return mix(white, seriesColour(series), 0.4) }

// along places a percentage between the left and the right of r.
func along(r vg.Rectangle, percent float64) vg.Length {
	return r.Min.X + r.Size().X*vg.Length(percent/100)
}

func (m Comparison) drawBarAxes(c draw.Canvas, t *typesetter, area vg.Rectangle) {
	for _, tick := range (span{0, 100}).ticks(5) {
		x := along(area, tick.Value)
		c.StrokeLine2(gridLine, x, area.Min.Y-3, x, area.Max.Y)
		c.FillText(t.style(smallSize, text.XCenter, text.YTop), vg.Point{X: x, Y: area.Min.Y - 5}, tick.Label)
	}
	c.StrokeLines(frameLine, []vg.Point{{X: area.Min.X, Y: area.Max.Y}, area.Min, {X: area.Max.X, Y: area.Min.Y}})
	at := vg.Point{X: along(area, 50), Y: c.Min.Y + 4}
	c.FillText(t.style(labelSize, text.XCenter, text.YBottom), at, m.ValueLabel)
}

// drawBar draws one series' estimate for one name, in the lane that 100% would fill.
func (m Comparison) drawBar(c draw.Canvas, t *typesetter, series, name int, lane vg.Rectangle) {
	e := m.Series[series].Values[name]
	at := func(percent float64) vg.Point {
		return vg.Point{X: along(lane, percent), Y: (lane.Min.Y + lane.Max.Y) / 2}
	}
	number := "–"
	if finite(e.Value) {
		number = strconv.FormatFloat(e.Value, 'f', 1, 64)
		fill(c, paleBar(series), rectangle(lane.Min.X, lane.Min.Y, at(e.Value).X, lane.Max.Y))
	}
	for i, row := range m.Faint {
		if series == 0 && finite(row[name]) {
			faintDot(c, at(row[name]).Add(vg.Point{Y: (lane.Size().Y/2 - 1.5) * jitter(i)}))
		}
	}
	if finite(e.Low) {
		whisker(c, whiskerLine, at(e.Low), at(e.High), vg.Point{Y: 2})
	}
	c.FillText(t.style(smallSize, text.XRight, text.YCenter), at(100).Add(vg.Point{X: 26}), number)
}
