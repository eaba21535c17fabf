package words

import "testing"

func TestPhrases(t *testing.T) {
	for got, want := range map[string]string{
		Count(1, "seat") + ", " + Count(0, "seat"):         "1 seat, 0 seats",
		Number(-0.001) + " " + Number(12.499):              "0 12.5",
		List([]string{"a", "b", "c"}, 3):                   "a, b and c",
		List([]string{"a", "b", "c"}, 1):                   "a and 2 more",
		Suggest("NIGTH", []string{"day", "night"}, "add"):  `did you mean "night"? If not, add`,
		Suggest("clinic", []string{"day", "night"}, "add"): "add",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
