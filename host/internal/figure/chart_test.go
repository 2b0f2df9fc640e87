package figure

import (
	"slices"
	"strings"
	"testing"
)

func TestTheLegendExplainsOnlyTheSignsInUse(t *testing.T) {
	chart := Chart{
		Series: []Series{{Name: "ogm", Points: []Point{{X: 1, Y: 1, Down: true}, {X: 2, Off: Infinite}}}},
		Signs: []Sign{
			{Point{Down: true}, "at most"}, {Point{Off: Infinite}, "unbounded"},
			{Point{Up: true}, "at least"}, {Point{Ringed: true}, "inaccurate"}, {Point{Off: Missing}, "missing"},
		},
	}
	image := saved(t, "a.svg", chart.Save)
	for text, want := range map[string]bool{"ogm": true, "at most": true, "unbounded": true, "at least": false, "inaccurate": false, "missing": false} {
		if got := strings.Contains(image, ">"+text+"<"); got != want {
			t.Errorf("%q is shown: %v", text, got)
		}
	}
}

func TestAPointWithoutAHeightBreaksTheLine(t *testing.T) {
	whole := []Point{{X: 1, Y: 4}, {X: 2, Y: 3}, {X: 3, Y: 2.5}, {X: 4, Y: 2}, {X: 5, Y: 1}}
	broken := slices.Clone(whole)
	broken[2] = Point{X: 3, Off: Zero}
	layers, err := Chart{Y: Axis{Log: true}, Series: []Series{{Reference: true, Points: whole}, {Reference: true, Points: broken}}}.Layers()
	if err != nil || len(layers) != 3 {
		t.Fatalf("%d layers, %v", len(layers), err)
	}
	for i, want := range []int{1, 2} {
		if layer := string(layers[1+i]); strings.Count(layer, "<path") != want || strings.Contains(layer, "NaN") {
			t.Errorf("series %d should be %d lines:\n%s", i, want, layer)
		}
	}
}
