package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// The rounding of a model's own coefficients is not in its bracket, so more digits would claim too much.
	mostDigits    = 7
	bracketDigits = 10
)

func finite(value float64) bool {
	return !math.IsInf(value, 0) && !math.IsNaN(value)
}

// sharedDigits writes the longest rounding that both ends of a bracket have. It is empty if there is none.
func sharedDigits(lower, upper float64) string {
	if !finite(lower) || !finite(upper) {
		return ""
	}
	for digits := mostDigits; digits > 0; digits-- {
		if text := fmt.Sprintf("%#.*g", digits, upper); text == fmt.Sprintf("%#.*g", digits, lower) {
			return strings.Replace(strings.TrimSuffix(text, "."), ".e", "e", 1)
		}
	}
	return ""
}

// roundUp writes the least number of that many digits that is at least value, so a bound stays a bound.
func roundUp(value float64, digits int) string {
	return roundToward(value, digits, 1)
}

func roundDown(value float64, digits int) string {
	return roundToward(value, digits, -1)
}

func roundToward(value float64, digits int, direction float64) string {
	text := strconv.FormatFloat(value, 'e', digits-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // text is well formed
	if (rounded-value)*direction < 0 {
		exponent, _ := strconv.Atoi(text[strings.IndexByte(text, 'e')+1:])
		rounded += direction * math.Pow10(exponent-digits+1)
	}
	return strconv.FormatFloat(rounded, 'g', digits, 64)
}

// valueText writes a value of spec.Plain in YAML. With digits -1 it loses nothing.
func valueText(value any, digits int) string {
	switch value := value.(type) {
	case float64:
		return strconv.FormatFloat(value, 'g', digits, 64)
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = valueText(item, digits)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case map[string]any:
		return "{" + strings.Join(pairsText(value), ", ") + "}"
	}
	return fmt.Sprint(value)
}

func pairsText(values map[string]any) []string {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		pairs = append(pairs, name+": "+valueText(values[name], -1))
	}
	return pairs
}
