package chart

import (
	"fmt"
	"strings"
	"testing"
)

func TestSVGTextKeepsItsWidthInAnyFont(t *testing.T) {
	svg, err := Heat{Title: "a & b", Note: "قبضة"}.Chart().Render("svg", &Key{})
	want := fmt.Sprintf(`textLength="%.1f"`, textWidth("a & b", titleSize))
	if err != nil || !strings.Contains(string(svg), want) || strings.Contains(string(svg), "Liberation Sans;") {
		t.Errorf("got %v and %s", err, svg)
	}
	for line := range strings.Lines(string(svg)) {
		if strings.Contains(line, "قبضة") && strings.Contains(line, "textLength") {
			t.Errorf("a guessed width is imposed: %s", line)
		}
	}
}
