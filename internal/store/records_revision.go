package store

import (
	"fmt"
	"time"

	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// An Origin says who asked for something, when and how.
type Origin struct {
	RequestID string    `json:"request_id"`
	Source    Source    `json:"source"`
	By        string    `json:"by,omitempty"`
	At        time.Time `json:"at"`
	// InputSHA256 is the digest of the file that was sent.
	InputSHA256 string `json:"input_sha256,omitempty"`
	// Options is what else the request asked for. It is nil if that was not recorded.
	Options *publish.RequestOptions `json:"options,omitempty"`
	// Version is the release of rosterd that did the work.
	Version string `json:"version"`
}

// A Receipt is how a request ended.
type Receipt struct {
	Origin
	// Reused is true if another request had this request id first.
	Reused   bool            `json:"reused,omitempty"`
	Outcome  publish.Outcome `json:"outcome"`
	Period   string          `json:"period,omitempty"`
	Revision int             `json:"revision,omitempty"`
	Mistakes roster.Mistakes `json:"mistakes,omitempty"`
	// Input is kept for a rejected request. A revision keeps its own.
	Input Blob `json:"input,omitzero"`
}

// ReceiptKey names the receipt of the first request with an id.
func ReceiptKey(ward, id string) Key[Receipt] {
	return Key[Receipt]("receipt." + ward + "." + token(id))
}

// ReuseKey names the receipt of a later request with that id and another input or
// other options.
func ReuseKey(ward string, o Origin) Key[Receipt] {
	asked := o.InputSHA256
	if o.Options != nil && *o.Options != (publish.RequestOptions{}) {
		asked += fmt.Sprintf("%+v", *o.Options)
	}
	return ReceiptKey(ward, o.RequestID) + "." + Key[Receipt](token(asked))
}

// A Revision is one roster of a period. Only an erasure changes it.
type Revision struct {
	Origin
	Ward   string        `json:"ward"`
	Period roster.Period `json:"period,omitzero"`
	Number int           `json:"number"`
	Made   time.Time     `json:"made"`
	Status roster.Status `json:"status"`
	// Verdict is nil in a revision that was stored without one.
	Verdict *publish.Verdict `json:"verdict,omitempty"`
	Changes int              `json:"changes"`
	// Review says why it had to wait for a person.
	Review []publish.ReviewReason `json:"review,omitempty"`
	// Doubts are those of its workbook, also in a later change by hand.
	Doubts []Doubt `json:"doubts,omitempty"`
	// Replaces is what held on its dates when it was made.
	Replaces Timeline `json:"replaces,omitempty"`
	// BasedOn is the latest of its own period's revisions among those, or 0.
	BasedOn int             `json:"based_on,omitempty"`
	Objects publish.Objects `json:"objects"`
	Input   Blob            `json:"input,omitzero"`
	// Workbook is true if Input is a ward's workbook.
	Workbook bool `json:"workbook,omitempty"`
	// Fingerprint is the digest of the problem as it was read.
	Fingerprint string `json:"fingerprint"`
	// Problem is the JSON that was solved, history included.
	Problem Blob `json:"problem"`
	// OwnPrevious is true if the input listed its previous shifts itself.
	OwnPrevious bool `json:"own_previous,omitempty"`
	// Packs are the rules that requests added to the input's. Re-plans keep them.
	Packs []string `json:"packs,omitempty"`
	// Scheduled is true if the schedule read the input, also in a later change by hand.
	Scheduled bool `json:"scheduled,omitempty"`
	// Partial is true if the input was for a part of a published roster's dates.
	Partial bool `json:"partial,omitempty"`
	// Leavers are the doctors who are in the problem only for the shifts that they worked.
	Leavers []string `json:"leavers,omitempty"`
	// Entered is what the ward's entries did to the problem, and Absences their digest.
	Entered  []Entered `json:"entered,omitempty"`
	Absences string    `json:"absences,omitempty"`
	// Wishes is the digest of doctors' own wishes when it was planned, also in a later change by hand.
	Wishes string `json:"wishes,omitempty"`
	// Plan is nil if the revision was itself planned.
	Plan *Plan `json:"plan,omitempty"`
	// Restores is the revision whose assignments it has published again, or 0.
	Restores int `json:"restores,omitempty"`
	// Books is the JSON of what this roster adds to the ledgers.
	Books Blob `json:"books"`
}

// HasProblem reports whether Input is a problem, which can be solved again.
func (r *Revision) HasProblem() bool { return r.Source != FromEdit && !r.Input.IsZero() }

// RevisionKey names a revision.
func RevisionKey(ward, period string, number int) Key[Revision] {
	return Key[Revision](fmt.Sprintf("revision.%s.%s.%d", ward, period, number))
}

// An Approval is a person's decision to publish a revision.
type Approval struct {
	Period   string    `json:"period"`
	Revision int       `json:"revision"`
	By       string    `json:"by"`
	At       time.Time `json:"at"`
	Reason   string    `json:"reason,omitempty"`
}

// ApprovalKey names the approval of a revision.
func ApprovalKey(ward, period string, number int) Key[Approval] {
	return Key[Approval](fmt.Sprintf("approval.%s.%s.%d", ward, period, number))
}
