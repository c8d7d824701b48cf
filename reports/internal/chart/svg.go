package chart

import (
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// svgText matches the end of a text element as gonum writes it: its size, the rest of its style, and its content.
var svgText = regexp.MustCompile(`style="font-family:Liberation Sans;[^"]*?font-size:([\d.]+)px([^"]*)">([^<]*)<`)

// portable makes the text of an SVG fit without Liberation Sans, which few machines have. Arial has the same widths,
// and any other font is told the width of each line that we could measure.
func portable(svg []byte) []byte {
	return svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindStringSubmatch(string(element))
		size, _ := strconv.ParseFloat(parts[1], 64) // It matched as a number.
		line, fit := strings.TrimSpace(html.UnescapeString(parts[3])), ""
		if len(line) > 1 && !strings.ContainsFunc(line, foreign) {
			fit = fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, textWidth(line, vg.Length(size)))
		}
		const style = `%sstyle="font-family:Liberation Sans,Arial,sans-serif;font-size:%spx%s">%s<`
		return fmt.Appendf(nil, style, fit, parts[1], parts[2], parts[3])
	})
}
