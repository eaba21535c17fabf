package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

func inspectCommand() *cobra.Command {
	var in inputFlags
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a file was understood",
		Long: `Reads a workbook or a JSON problem without solving it, and says what it found.
With --json it prints the problem, which solve accepts as it is.`,
		Example: `  rosterd inspect ward.xlsx
  rosterd inspect ward.xlsx --mark mistakes.xlsx
  rosterd inspect ward.xlsx --period 2027-04 --json > april.json`,
		Args: arguments(0, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			input, err := in.load(cmd, args[0])
			if err != nil {
				return err
			}
			warnings := slices.Concat(input.Warnings, input.Instance.Warnings())
			if in.json {
				for _, warning := range warnings {
					say(cmd.ErrOrStderr(), "warning: %s", warning)
				}
				return printJSON(cmd.OutOrStdout(), input.Instance.Problem())
			}
			describe(cmd.OutOrStdout(), input)
			section(cmd.OutOrStdout(), "Warnings", warnings, len(warnings))
			return nil
		},
	}
	in.add(cmd)
	return cmd
}

func describe(w io.Writer, input *ingest.Input) {
	in, p := input.Instance, input.Instance.Problem()
	var fte float64
	var leave, wishes, barred, pins int
	for d, doc := range p.Doctors {
		fte, leave, wishes, barred = fte+in.FTE(d), leave+len(doc.Leave), wishes+len(doc.Values), barred+len(doc.Unavailable)
	}
	for _, s := range p.Shifts {
		pins += len(s.Pinned)
	}
	say(w, "Ward %s, %s, time zone %s.", in.Ward(), in.Period(), in.Zone())
	say(w, "%s (%s FTE) and %s.", words.Count(in.Doctors(), "doctor"), words.Number(fte), words.Count(in.Shifts(), "shift"))
	say(w, "%s of leave, %s, %s ruled out, %s.\n", words.Count(leave, "spell"), words.Count(wishes, "stated value"), words.Count(barred, "shift"), words.Count(pins, "pin"))
	describeCapacity(w, in)
	section(w, "Rules", describeRules(p), 50)
	section(w, "Sheets", input.Notes, len(input.Notes))
}

// describeCapacity sets each category's seats against what the doctors could
// work of it, going by eligibility and caps alone.
func describeCapacity(w io.Writer, in *roster.Instance) {
	type line struct{ shifts, seats, doctors, capacity int }
	lines := make([]line, in.Categories())
	for s := range in.Shifts() {
		lines[in.Category(s)].shifts++
		lines[in.Category(s)].seats += in.Need(s)
	}
	for d := range in.Doctors() {
		open := make([]int, len(lines))
		for s := range in.Shifts() {
			if in.Eligible(d, s) && in.Need(s) > 0 {
				open[in.Category(s)]++
			}
		}
		for c, most := range open {
			for set := c; set >= 0; set = in.Parent(set) {
				most = min(most, in.Cap(d, set))
			}
			lines[c].doctors, lines[c].capacity = lines[c].doctors+min(1, most), lines[c].capacity+most
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	say(table, "Category\tShifts\tSeats\tDoctors\tCapacity before rest rules")
	for c, l := range lines {
		short := ""
		if l.capacity < l.seats {
			short = fmt.Sprintf(" (%d short)", l.seats-l.capacity)
		}
		say(table, "%s\t%d\t%d\t%d\t%d%s", in.SetName(c), l.shifts, l.seats, l.doctors, l.capacity, short)
	}
	table.Flush()
}

func describeRules(p *roster.Problem) (lines []string) {
	among := func(names []string) string {
		if len(names) == 0 {
			return "any shift"
		}
		return strings.Join(names, " or ")
	}
	for _, r := range p.Rules.Rest {
		lines = append(lines, fmt.Sprintf("At least %s hours of rest after %s, before %s.", words.Number(r.Hours), among(r.After), among(r.Before)))
	}
	for _, r := range p.Rules.Window {
		var limits []string
		if r.MaxShifts != nil {
			limits = append(limits, words.Count(*r.MaxShifts, "shift"))
		}
		if r.MaxHours != nil {
			limits = append(limits, words.Number(*r.MaxHours)+" hours")
		}
		line := fmt.Sprintf("At most %s in any %s", words.List(limits, 2), words.Count(r.Days, "day"))
		if len(r.Categories) > 0 {
			line += ", counting " + words.List(r.Categories, 8)
		}
		if len(r.Doctors) > 0 {
			line += ", for " + words.List(r.Doctors, 8)
		}
		lines = append(lines, line+".")
	}
	for _, g := range slices.Sorted(maps.Keys(p.Groups)) {
		lines = append(lines, fmt.Sprintf("The group %s is %s.", g, words.List(p.Groups[g], 12)))
	}
	return lines
}
