package roster

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// A Value is what shifts are worth to a doctor, in thousandths, so that sums
// and comparisons are exact. In JSON it is a number with at most three
// decimals.
type Value int64

// One is the value that JSON writes as 1.
const One Value = 1000

// maxValue keeps the sum over all seats within an int64.
const maxValue = 1_000_000_000 * One

// ParseValue reads a decimal number, such as 2, 0.125 or 1e3.
func ParseValue(text string) (Value, error) {
	if n, err := strconv.ParseInt(text, 10, 48); err == nil {
		return Value(n) * One, nil
	}
	// The float bounds the exponent before exact arithmetic expands it.
	f, err := strconv.ParseFloat(text, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.Trim(text, "+-.0123456789eE") != "" || strings.ContainsAny(text, "xX_"):
		return 0, errors.New("is not a number")
	case f > 1e15 || f < -1e15:
		return 0, errors.New("is too large")
	case strings.Trim(mantissa, "+-.0") == "":
		return 0, nil
	}
	if f != 0 && len(text) < 100 {
		if r, ok := new(big.Rat).SetString(text); ok && r.Mul(r, big.NewRat(int64(One), 1)).IsInt() {
			return Value(r.Num().Int64()), nil
		}
	}
	return 0, errors.New("has more than three decimals")
}

// Float returns the value in whole units, for display.
func (v Value) Float() float64 { return float64(v) / float64(One) }

func (v Value) String() string {
	if v < 0 {
		return "-" + (-v).String()
	}
	if v%One == 0 {
		return strconv.FormatInt(int64(v/One), 10)
	}
	return strings.TrimRight(fmt.Sprintf("%d.%03d", v/One, v%One), "0")
}

// MarshalJSON writes the value as an exact decimal number.
func (v Value) MarshalJSON() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalJSON reads a number with [ParseValue].
func (v *Value) UnmarshalJSON(data []byte) (err error) {
	if *v, err = ParseValue(string(data)); err != nil {
		return fmt.Errorf("value %s %w", data, err)
	}
	return nil
}
