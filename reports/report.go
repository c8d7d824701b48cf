package reports

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"slices"
	"strings"

	"myobench/experiments"
	"myobench/reports/internal/table"
)

//go:embed page
var pageFiles embed.FS

// reportReasons bounds the reasons for skipping that the report lists.
const reportReasons = 50

// WriteReport writes the plots, as PNG, SVG and PDF in plots/, and report.html, which
// needs no other file and no network. It removes stale files as WriteTables does.
func WriteReport(ctx context.Context, dir string, results *experiments.Results) error {
	s := newStudy(results)
	plots := s.plots()
	files, err := render(ctx, plots)
	if err != nil {
		return err
	}
	html, err := s.html(plots)
	if err != nil {
		return err
	}
	return publish(dir, "report", results, append(files, file{"report.html", html}))
}

// pageView is what page/report.html shows without a script, and the data for the script.
type pageView struct {
	Title    string
	Headline *experiments.Headline
	Best     *experiments.Result
	Facts    []fact
	Warnings []string
	Tables   []experiments.Table
	// Answers are the plots of a study, and Images the rest.
	Answers, Images []pageImage
	Skipped         []string
	Command         string
	Board           pageBoard

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// pageImage is a plot as an image, in which no markup can run.
type pageImage struct {
	Name, Description, Key string
	Source                 template.URL
}

func (s *study) html(plots []plot) ([]byte, error) {
	layout, err := template.New("report.html").Funcs(template.FuncMap{
		"percent": percent, "published": publishedPercent, "points": points, "protocol": protocolName, "numeric": table.Numeric,
	}).ParseFS(pageFiles, "page/report.html")
	if err != nil {
		return nil, err
	}
	script := pageText("elements.js", "chosen.js", "heatmaps.js", "leaderboard.js")
	hash := sha256.Sum256([]byte(script))
	view := pageView{
		Title: s.Data.Caption(), Headline: s.Headline, Best: s.best,
		Facts: s.opening(), Warnings: s.cautions(), Skipped: s.skippedLines(reportReasons),
		Tables:  append(s.exhibits(), s.answers().tables...),
		Command: s.Command, Board: s.board(),
		Style: template.CSS(pageText("report.css")), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if s.Headline == nil {
		inLargeType := func(f fact) bool { return f.Label == "Accuracy" }
		view.Facts = append(slices.DeleteFunc(s.answer(), inLargeType), view.Facts...)
	}
	for _, p := range plots {
		images := &view.Images
		if p.leads {
			images = &view.Answers
		}
		if p.embedded {
			*images = append(*images, pageImage{
				Name: p.name, Description: sentence(p.chart.Title) + " " + p.chart.Note, Key: p.svgKey,
				Source: template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(p.svg)),
			})
		}
	}
	var out bytes.Buffer
	err = layout.Execute(&out, view)
	return out.Bytes(), err
}

// pageText joins embedded files, with the line ends that a browser will see when it checks their hash.
func pageText(names ...string) string {
	var out strings.Builder
	for _, name := range names {
		content, err := pageFiles.ReadFile("page/" + name)
		if err != nil {
			panic(err)
		}
		out.Write(content)
	}
	return strings.ReplaceAll(out.String(), "\r\n", "\n")
}
