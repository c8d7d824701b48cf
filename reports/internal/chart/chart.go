// Package chart draws plots with gonum/plot, as PNG, SVG and PDF. A chart grows to
// hold its text, and the same chart always gives the same bytes.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Lengths are in points.
const (
	margin    = 12
	titleSize = 12
	labelSize = 9
	smallSize = 8
	// leading is the distance between lines, as a multiple of the font size.
	leading = 1.25
	// narrowestPage leaves room for a title and a note.
	narrowestPage = 340
)

// Chart is a plot between a title and a note.
type Chart struct {
	Title, Note string
	// layout measures the plot, and passes all its text through the typesetter.
	layout func(*typesetter) body
}

// body is the part of a chart between the title and the legend.
type body struct {
	width, height vg.Length
	draw          func(draw.Canvas)
	legend        []legendEntry
	// remark joins the chart's note.
	remark string
}

// Render returns the chart as "png", "svg" or "pdf". Names that cannot be drawn in
// full get a number from key, which the formats of one chart share.
func (c Chart) Render(format string, key *Key) ([]byte, error) {
	t := newTypesetter(format, key)
	width, height, paint := c.page(t)
	var out bytes.Buffer
	var err error
	switch format {
	case "png":
		dpi := 200
		if width*height > 1e6 {
			dpi = max(1, int(min(120, 72*4000/max(width, height))))
		}
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))
		paint(draw.New(canvas))
		err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, canvas.Image())
	case "svg":
		canvas := vgsvg.New(width, height)
		page := draw.New(canvas)
		fill(page, color.White, page.Rectangle)
		paint(page)
		_, err = canvas.WriteTo(&out)
		return portable(out.Bytes()), err
	case "pdf":
		canvas := newPDF(width, height)
		paint(draw.NewCanvas(canvas, width, height))
		err = canvas.doc.Output(&out)
	default:
		err = fmt.Errorf("chart: no format %q", format)
	}
	return out.Bytes(), err
}

// page stacks the title, body, legend and note.
func (c Chart) page(t *typesetter) (width, height vg.Length, paint func(draw.Canvas)) {
	b := c.layout(t)
	inner := max(b.width, narrowestPage)
	title := t.wrap(c.Title, titleSize, inner)
	legendHeight, drawLegend := layoutLegend(t, b.legend, inner)
	note := t.wrap(strings.TrimSpace(c.Note+" "+b.remark), smallSize, inner)
	if t.keyed {
		note = append(note, t.wrap("Names numbered in brackets are in "+t.key.File+".", smallSize, inner)...)
	}
	titleHeight := vg.Length(len(title))*titleSize*leading + 8
	noteHeight := vg.Length(len(note))*smallSize*leading + 8
	width, height = inner+2*margin, titleHeight+b.height+legendHeight+noteHeight+2*margin
	return width, height, func(page draw.Canvas) {
		top := height - margin
		page.FillText(t.style(titleSize, text.XLeft, text.YTop), vg.Point{X: margin, Y: top}, strings.Join(title, "\n"))
		top -= titleHeight
		left := (width - b.width) / 2
		b.draw(draw.Canvas{Canvas: page.Canvas, Rectangle: rectangle(left, top-b.height, left+b.width, top)})
		top -= b.height
		drawLegend(page, vg.Point{X: margin, Y: top})
		style := t.style(smallSize, text.XLeft, text.YTop)
		style.Color = grey
		page.FillText(style, vg.Point{X: margin, Y: top - legendHeight - 8}, strings.Join(note, "\n"))
	}
}

func rectangle(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func fill(c draw.Canvas, colour color.Color, r vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(r.Path())
}

func outline(c draw.Canvas, style draw.LineStyle, r vg.Rectangle) {
	c.SetLineStyle(style)
	c.Stroke(r.Path())
}
