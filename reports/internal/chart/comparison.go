package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"myobench/experiments"
)

// Comparison holds percentages for some named alternatives. It is drawn as lines or as bars.
type Comparison struct {
	Title, Note string
	// NameLabel says under lines what the names are, and ValueLabel what was measured.
	NameLabel, ValueLabel string
	Names                 []string
	Series                []Estimates
	// Faint lies behind the first series. Each row has a value, or NaN, for each name.
	Faint [][]float64
	// FaintName and RangeName stand in the legend, if anything of theirs is drawn.
	FaintName, RangeName string
	// Loose keeps the values in a row of Faint from being joined.
	Loose bool
}

// Estimates is a series with one Estimate for each name.
type Estimates struct {
	Name   string
	Values []Estimate
	// Reference, if it has a label, is a value that lines are to be read against.
	Reference experiments.Mark
}

// Estimate is a value within a range. What is not known is NaN.
type Estimate struct{ Value, Low, High float64 }

var (
	faintLine   = draw.LineStyle{Color: rgb(0x9aa3ab), Width: 0.5}
	whiskerLine = draw.LineStyle{Color: ink, Width: 0.7}
	bandColour  = mix(white, seriesColour(0), 0.16)
)

func faintDot(c draw.Canvas, at vg.Point) {
	c.SetColor(rgb(0x626b74))
	c.Fill(place(nil, markers[0], 1.1, at))
}

// whisker draws a range with a cap at each end, which reaches as far as tip to either side.
func whisker(c draw.Canvas, style draw.LineStyle, from, to, tip vg.Point) {
	c.StrokeLines(style, []vg.Point{from, to}, []vg.Point{from.Sub(tip), from.Add(tip)},
		[]vg.Point{to.Sub(tip), to.Add(tip)})
}

// legend names the series, with the given samples, and all else that is drawn.
func (m Comparison) legend(series func(int) sample, spread, faint sample) (entries []legendEntry) {
	ranged := false
	for i, s := range m.Series {
		if s.Name != "" {
			entries = append(entries, legendEntry{s.Name, series(i)})
		}
		ranged = ranged || slices.ContainsFunc(s.Values, func(e Estimate) bool { return finite(e.Low) })
	}
	if ranged {
		entries = append(entries, legendEntry{m.RangeName, spread})
	}
	if len(m.Faint) > 0 {
		entries = append(entries, legendEntry{m.FaintName, faint})
	}
	for i, s := range m.Series {
		if s.Reference.Label != "" {
			entries = append(entries, legendEntry{s.Reference.Label, lineSample(referenceLine(i))})
		}
	}
	return entries
}

func referenceLine(series int) draw.LineStyle {
	line := markLine(0)
	line.Color = seriesColour(series)
	return line
}

// values spans all that is drawn.
func (m Comparison) values() span {
	all := emptySpan()
	for _, s := range m.Series {
		for _, e := range s.Values {
			all.cover(e.Value, e.Low, e.High)
		}
		if s.Reference.Label != "" {
			all.cover(s.Reference.Value)
		}
	}
	all.cover(slices.Concat(m.Faint...)...)
	return all
}

// Lines joins each series over the names, which stand at the given rising places along X.
func (m Comparison) Lines(places []float64) Chart {
	return Chart{Title: m.Title, Note: m.Note, layout: func(t *typesetter) body {
		x, y := emptySpan(), m.values()
		x.cover(places...)
		const leastSpan = 5 // Points, so that noise does not look like a trend.
		y.cover(y.high-leastSpan, min(y.low+leastSpan, 100))
		x = x.padded(0.05)
		p := newPlot(t, m.NameLabel, m.ValueLabel, x, y.padded(0.04))
		p.X.Tick.Marker = spacedTicks(t, m.Names, places, x)
		p.Add(curves{m, places})

		spread, faint := patchSample(bandColour), lineSample(faintLine)
		if len(m.Series) > 1 {
			spread = func(c draw.Canvas, at vg.Point) {
				whisker(c, whiskerLine, at.Sub(vg.Point{Y: 4}), at.Add(vg.Point{Y: 4}), vg.Point{X: 2})
			}
		}
		if m.Loose {
			faint = faintDot
		}
		marker := func(i int) sample { return func(c draw.Canvas, at vg.Point) { drawMarker(c, i, 3, at) } }
		return body{width: figureWidth, height: figureHeight, draw: p.Draw, legend: m.legend(marker, spread, faint)}
	}}
}

// spacedTicks has a tick at each place, and names those that leave room for the name before.
func spacedTicks(t *typesetter, names []string, places []float64, x span) (ticks plot.ConstantTicks) {
	labels, widest := t.labels(names, smallSize, nameRoom)
	free := vg.Length(0)
	for i, label := range labels {
		at := vg.Length(x.share(places[i])) * (figureWidth - 50)
		if at < free {
			label = ""
		} else {
			free = at + widest + 3
		}
		ticks = append(ticks, plot.Tick{Value: places[i], Label: label})
	}
	return ticks
}

// curves is a plot.Plotter for the lines of a Comparison.
type curves struct {
	Comparison
	places []float64
}

// Plot implements plot.Plotter.
func (m curves) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	trace := func(value func(int) float64) (points []vg.Point) {
		for j, x := range m.places {
			if finite(value(j)) {
				points = append(points, vg.Point{X: toX(x), Y: toY(value(j))})
			}
		}
		return points
	}
	bounds := func(s Estimates) (lows, highs []vg.Point) {
		lows = trace(func(j int) float64 { return s.Values[j].Low })
		return lows, trace(func(j int) float64 { return s.Values[j].High })
	}
	if len(m.Series) == 1 {
		lows, highs := bounds(m.Series[0])
		slices.Reverse(highs)
		c.FillPolygon(bandColour, append(lows, highs...))
	}
	for _, tick := range axes.Y.Tick.Marker.Ticks(axes.Y.Min, axes.Y.Max) {
		c.StrokeLine2(gridLine, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
	}
	for i, row := range m.Faint {
		points := trace(func(j int) float64 { return row[j] })
		if !m.Loose && len(points) > 1 {
			c.StrokeLines(faintLine, points)
			continue
		}
		for _, point := range points {
			faintDot(c, point.Add(vg.Point{X: 6 * jitter(i)}))
		}
	}
	for i, s := range m.Series {
		if s.Reference.Label != "" {
			c.StrokeLine2(referenceLine(i), c.Min.X, toY(s.Reference.Value), c.Max.X, toY(s.Reference.Value))
		}
		line := draw.LineStyle{Color: seriesColour(i), Width: 0.7}
		lows, highs := bounds(s)
		aside := vg.Point{X: 3 * (vg.Length(i) - vg.Length(len(m.Series)-1)/2)} // Clear of the other series' whiskers.
		for j := range lows {
			if len(m.Series) > 1 {
				whisker(c, line, lows[j].Add(aside), highs[j].Add(aside), vg.Point{X: 1.5})
			}
		}
		points := trace(func(j int) float64 { return s.Values[j].Value })
		for j := range points {
			if len(lows) > 0 {
				points[j] = points[j].Add(aside)
			}
			drawMarker(c, i, 2.8, points[j])
		}
		line.Width = 1.6
		c.StrokeLines(line, points)
	}
}

// jitter spreads the numbers from 0 evenly between -1 and 1, starting in the middle.
func jitter(i int) vg.Length { return vg.Length(2*math.Mod(0.5+float64(i)*math.Phi, 1) - 1) }
