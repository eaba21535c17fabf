package wards

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

func (b *bench) askLeave(doctor string, first, last int) store.LeaveAsk {
	b.t.Helper()
	ask, err := b.AskForLeave(b.t.Context(), "w", dr(doctor), marchDays(first, last), "a wedding")
	b.check(err)
	return ask
}

func TestApprovedLeaveIsAnAbsenceWithItsProposal(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	ask := b.askLeave("a", 4, 5)
	b.equal(b.askLeave("a", 4, 5).ID, ask.ID)
	request := storetest.Must(b.ApproveLeave(ctx, "w", ask.ID, Decision{By: "ann", Reason: "enjoy it"}))
	b.equal(storetest.Must(b.ApproveLeave(ctx, "w", ask.ID, Decision{})), request)
	b.work()
	b.equal(b.askLeave("a", 4, 5).ID, ask.ID)
	state := b.state()
	if len(state.Entries) != 1 || len(state.Proposed(state.Entries[0])) != 1 || state.Leave[0].Reply != "enjoy it" || request == ask.ID {
		t.Fatalf("got %+v and %+v", state.Entries, state.Leave)
	}
	b.refused(b.WithdrawLeave(ctx, "w", dr("a"), ask.ID), "has been answered")
	b.refused(b.DeclineLeave(ctx, "w", ask.ID, Decision{}), "approved meanwhile")
	b.check(b.Publish(ctx, Ref{"w", march, 2}, Decision{}))
	if turns := b.turns(); turns[4] == 'a' || strings.Contains(turns, "-") {
		t.Errorf("got %s", turns)
	}
	b.absent("sick", "a", inMarch(6), inMarch(6))
	b.equal(fmt.Sprint(b.state().LeaveOf(dr("a"), b.rosters(), inMarch(6))), fmt.Sprint([]roster.Period{marchDays(4, 6)}))

	b.check(b.WithdrawAbsence(ctx, "w", request, "ann"))
	b.equal(string(b.state().Leave[0].State), "withdrawn")
	b.equal(fmt.Sprint(b.state().LeaveOf(dr("a"), b.rosters(), inMarch(1))), fmt.Sprint([]roster.Period{marchDays(6, 6)}))
}

func TestLeaveIsWithdrawnDeclinedAndLimited(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	for says, dates := range map[string]roster.Period{"lies before": marchDays(2, 1), "is over": marchDays(-60, 1), "longer than": marchDays(1, 500)} {
		_, err := b.AskForLeave(ctx, "w", dr("a"), dates, "")
		b.refused(err, says)
	}
	_, err := b.AskForLeave(ctx, "w", dr("a"), marchDays(1, 1), strings.Repeat("é", longestNote+1))
	b.refused(err, "too long")
	var asks []store.LeaveAsk
	for day := range mostPending {
		asks = append(asks, b.askLeave("a", day, day))
	}
	_, err = b.AskForLeave(ctx, "w", dr("a"), marchDays(20, 20), "")
	b.refused(err, "10 requests for leave waiting")

	b.refused(b.WithdrawLeave(ctx, "w", dr("b"), asks[0].ID), "not found")
	for range 2 {
		b.check(b.WithdrawLeave(ctx, "w", dr("a"), asks[0].ID))
		b.check(b.DeclineLeave(ctx, "w", asks[1].ID, Decision{By: "ann", Reason: "too many are away"}))
	}
	_, err = b.ApproveLeave(ctx, "w", asks[0].ID, Decision{})
	b.refused(err, "withdrawn meanwhile")
	if again := b.askLeave("a", 1, 1); again.ID == asks[1].ID || len(b.state().Entries) > 0 || len(b.state().LeaveAsksOf(dr("b"))) > 0 {
		t.Errorf("got %+v", b.state())
	}
}
