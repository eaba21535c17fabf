package wards

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/footprint"
	"github.com/rosterd/rosterd/internal/jsonstream"
	"github.com/rosterd/rosterd/internal/memory"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// solve rosters the request's input.
func (t *task) solve(ctx context.Context, progress func(string, float64)) error {
	r := t.request
	began := time.Now()
	var err error
	if t.period, err = r.ParsedPeriod(); err != nil {
		return err
	}
	t.fingerprint = t.origin.InputSHA256
	if r.Fault != "" {
		return roster.Mistakes{{Cause: r.Fault, Remedy: "put the workbook back, or upload one"}}
	}
	effort, err := r.ParsedEffort()
	if err != nil {
		return err
	}
	input, err := t.read(ctx)
	if err != nil {
		return err
	}
	if err := footprint.CheckKeep(input.Instance, len(t.input), memory.Budget()); err != nil {
		return err
	}
	t.wardName = displayName(t.state.Name, input.WardName)
	allowance, warnings := t.Allowance(effort)
	allowance.Progress = progress
	input.Warnings = slices.Concat(input.Warnings, warnings, input.problem.warnings)
	report, plan, err := t.replan(ctx, input, job.Spend(allowance, time.Since(began)))
	if err != nil || ctx.Err() != nil { // A roster cut short by a shutdown is not the request's outcome.
		return errors.Join(err, ctx.Err())
	}
	t.solving = time.Since(began)
	revision := store.Revision{
		Workbook:    ingest.IsWorkbook(t.input),
		OwnPrevious: input.stated.Previous != nil,
		Packs:       input.packs,
		Doubts:      storedDoubts(input.Doubts),
		Plan:        plan,
		Entered:     input.problem.entered,
		Wishes:      t.wishes.digest(),
		Scheduled:   r.Source == store.FromSchedule,
	}
	for _, leaver := range report.Instance.Problem().Doctors[len(input.problem.Doctors):] {
		revision.Leavers = append(revision.Leavers, leaver.ID)
	}
	if err := t.weigh(ctx, report, &revision); err != nil {
		return err
	}
	if t.needless(report) {
		return t.settleWishes(ctx)
	}
	if err := t.warnOfLateRuleOuts(ctx, report); err != nil {
		return err
	}
	published := len(revision.Review) == 0 && r.Source != store.FromUpload
	return t.record(ctx, report, revision, openingOf(input.stated, report.Instance), published, nil)
}

// A reading is a request's input with the ward's entries and history.
type reading struct {
	*ingest.Input
	stated  *roster.Problem // Without the entries and the history.
	problem assembly        // With the entries.
	packs   []string        // What this request and earlier ones added.
}

// errMorePacks means that the input must be read again, with the packs that its
// period turned out to have.
var errMorePacks = errors.New("earlier requests added packs")

// read loads the input with its packs and history, and sets the task's period
// and fingerprint.
func (t *task) read(ctx context.Context) (r reading, err error) {
	var afresh bool
	if r.packs, afresh, err = t.request.ParsedRules(); err != nil {
		return r, err
	}
	var kept []string
	var options job.Options
	if options.Read, err = t.readOptions(ctx, t.state.Name, t.period); err != nil {
		return r, err
	}
	options.Revise = func(in *roster.Instance) (*roster.Instance, error) {
		r.stated = in.Problem()
		held, err := t.heldByLocums(ctx, in.Period())
		if err != nil {
			return nil, err
		}
		if t.wishes, err = t.wishesFor(ctx, in); err != nil {
			return nil, err
		}
		r.problem = t.state.assemble(r.stated, in, held, nil, t.wishes)
		return r.problem.compile(in)
	}
	options.History = func(in *roster.Instance) (h job.History, err error) {
		t.period = in.Period()
		if err := t.state.checkRetained(t.period); err != nil {
			return h, err
		}
		if !afresh && len(kept) == 0 {
			if kept, err = t.earlierPacks(ctx, r.packs); err != nil {
				return h, err
			}
			if len(kept) > 0 {
				return h, errMorePacks
			}
		}
		unnamed := *r.stated
		unnamed.HolidayNames = nil // Names change no roster, so they do not make an input new.
		digest := sha256.New()
		if err := jsonstream.Marshal(digest, &unnamed); err != nil {
			return h, err
		}
		t.fingerprint = hex.EncodeToString(digest.Sum(nil))
		return t.history(ctx, in)
	}
	load := func() (*ingest.Input, error) {
		options.Read.Packs = strings.Join(slices.Concat(t.Packs, t.Setting(t.state.Name).Rules, r.packs), ",")
		input, err := job.Load(t.input, options)
		if err != nil {
			return nil, err
		}
		t.fingerprint = withDoubts(t.fingerprint, input.Doubts)
		if t.settled() {
			return nil, errUnchanged
		}
		return input, nil
	}
	r.Input, err = load()
	if !errors.Is(err, errMorePacks) {
		return r, err
	}
	r.packs = append(r.packs, kept...)
	if r.Input, err = load(); err != nil {
		return r, err
	}
	r.Warnings = append(r.Warnings, fmt.Sprintf("The rules of %s hold because an earlier request for this period added them. To drop them, send it with the rules %q.",
		words.List(kept, len(kept)), store.NoPacks))
	return r, nil
}

// earlierPacks returns the packs that requests added to the period's published
// roster and to the last one that waits, apart from those that are known.
func (t *task) earlierPacks(ctx context.Context, known []string) (packs []string, err error) {
	key := store.PeriodKey(t.period)
	period := t.state.Periods[key]
	waiting := t.state.PlansWaiting(key)
	lastWaiting := waiting[max(0, len(waiting)-1):]
	for _, number := range append([]int{period.Published}, lastWaiting...) {
		if number == 0 {
			continue
		}
		r, err := t.Revision(ctx, Ref{t.state.Name, key, number})
		if err != nil {
			return nil, err
		}
		for _, pack := range r.Packs {
			if !slices.Contains(known, pack) && !slices.Contains(packs, pack) {
				packs = append(packs, pack)
			}
		}
	}
	return packs, nil
}
