package bench

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

const (
	plotWidth, plotHeight = 720.0, 420.0
	plotLeft, plotRight   = 70.0, 700.0
	plotTop, plotBottom   = 20.0, 370.0
	shortestPlotted       = 0.01 // seconds
)

var solverColours = [2]string{"#0072b2", "#d55e00"}

type point struct {
	name    string
	seconds float64
}

// solved returns, for each solver, the entries that it finished, fastest first.
func (r *Report) solved() (curves [2][]point) {
	for _, row := range r.Rows {
		for side, m := range []*Measurement{&row.Fasp, row.peer()} {
			if m != nil && m.Solved {
				curves[side] = append(curves[side], point{row.Name, max(m.Seconds, shortestPlotted)})
			}
		}
	}
	for _, curve := range curves {
		slices.SortStableFunc(curve, func(a, b point) int { return cmp.Compare(a.seconds, b.seconds) })
	}
	return curves
}

// WriteSVG draws a cactus plot: for each solver, how many entries it finishes within a time.
func (r *Report) WriteSVG(w io.Writer) error {
	curves, longest := r.solved(), 1.0
	for _, p := range slices.Concat(curves[:]...) {
		longest = max(longest, p.seconds)
	}
	low, high := math.Log10(shortestPlotted), math.Ceil(math.Log10(longest))
	x := func(count int) float64 { return plotLeft + (plotRight-plotLeft)*float64(count)/float64(len(r.Rows)+1) }
	y := func(seconds float64) float64 {
		return plotBottom - (plotBottom-plotTop)*(math.Log10(seconds)-low)/(high-low)
	}
	var svg strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %v %v" font-family="sans-serif" font-size="13">`, plotWidth, plotHeight)
	add(`<rect width="100%%" height="100%%" fill="white"/>`)
	for decade := low; decade <= high; decade++ {
		seconds := math.Pow(10, decade)
		add(`<path d="M%v %.1f H%v" stroke="#ddd"/>`, plotLeft, y(seconds), plotRight)
		add(`<text x="%v" y="%.1f" text-anchor="end">%.4g s</text>`, plotLeft-8, y(seconds)+4, seconds)
	}
	for count := 0; count <= len(r.Rows); count += 1 + len(r.Rows)/12 {
		add(`<text x="%.1f" y="%v" text-anchor="middle">%d</text>`, x(count), plotBottom+18, count)
	}
	add(`<text x="%v" y="%v" text-anchor="middle">entries solved, each within the time on the left</text>`, (plotLeft+plotRight)/2, plotBottom+40)
	for side, curve := range curves {
		if len(curve) == 0 {
			continue
		}
		add(`<g fill="%s">`, solverColours[side])
		add(`<text x="%v" y="%v" font-weight="bold">%s: %d of %d</text>`, plotLeft+12, plotTop+20+18*float64(side), [2]string{fasp, r.peerName()}[side], len(curve), len(r.Rows))
		var points []string
		for i, p := range curve {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(i+1), y(p.seconds)))
			add(`<circle cx="%.1f" cy="%.1f" r="3.5"><title>%s: %.2f s</title></circle>`, x(i+1), y(p.seconds), html.EscapeString(flp.Printable(p.name)), p.seconds)
		}
		add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/></g>`, strings.Join(points, " "), solverColours[side])
	}
	add(`</svg>`)
	_, err := io.WriteString(w, svg.String())
	return err
}
