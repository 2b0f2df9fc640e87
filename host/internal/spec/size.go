package spec

import (
	"math"
	"strconv"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
)

// sizeUnits ends with the plain byte, whose name ends all the others.
var sizeUnits = []struct {
	name  string
	bytes float64
}{{"TB", 1e12}, {"TiB", 1 << 40}, {"GB", 1e9}, {"GiB", 1 << 30}, {"MB", 1e6}, {"MiB", 1 << 20}, {"kB", 1e3}, {"KiB", 1 << 10}, {"B", 1}}

// readSize reads an amount of memory in bytes. A bare number is refused, since 8 is more likely gigabytes than bytes.
func readSize(e keyed.Entry) (float64, error) {
	text := strings.ToLower(strings.TrimSpace(e.Text))
	if bytes, err := literal.ParseNumber(text); err == nil && math.IsInf(bytes, 1) {
		return bytes, nil
	}
	for _, unit := range sizeUnits {
		name := strings.ToLower(unit.name)
		for _, suffix := range []string{name, name[:1]} {
			digits, hasUnit := strings.CutSuffix(text, suffix)
			if count, err := literal.ParseNumber(digits); hasUnit && err == nil && count*unit.bytes >= 1 {
				return math.Round(count * unit.bytes), nil
			}
		}
	}
	return 0, e.WrongKind("a size with its unit, such as 8GB or 512MiB, or inf for no limit")
}

// SizeText writes a whole number of bytes exactly, as a spec does.
func SizeText(bytes float64) string {
	for _, unit := range sizeUnits {
		if math.Mod(bytes, unit.bytes) == 0 {
			return strconv.FormatFloat(bytes/unit.bytes, 'f', -1, 64) + unit.name
		}
	}
	return "inf"
}

// RoughSize writes an estimate, rounded up so that it serves as a limit.
func RoughSize(bytes float64) string {
	if bytes < 1e9 {
		return SizeText(math.Ceil(bytes/1e6) * 1e6)
	}
	return strconv.FormatFloat(math.Ceil(bytes/1e8)/10, 'f', -1, 64) + "GB"
}
