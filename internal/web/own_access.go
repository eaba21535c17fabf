package web

import (
	"errors"
	"net/http"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

// A visitor is the doctor whose private link is in the path.
type visitor struct {
	wards.Person
	link store.Link
	// acts is false if the token may only read.
	acts bool
	// holdings are the rosters that the link may show.
	holdings store.Timeline
	// path is their first page, by the token that they came with.
	path string
}

var accessFor = map[need]store.Access{aSubscriber: store.MaySubscribe, aReader: store.MayRead, aDoctor: store.MayAct}

// What one token may ask of one daemon in a limitWindow, and send at a time.
const (
	mostReads   = 600
	mostActions = 100
	mostBytes   = 8 << 10
)

var (
	errReadOnly = refusal{http.StatusForbidden, "This link can only show your shifts. Ask the rota office for one that takes wishes, leave and swaps."}
	errOnlyFeed = refusal{http.StatusForbidden, "This address is only for a calendar app. Open your own link instead."}
	errTooOften = refusal{http.StatusTooManyRequests, "This link has been used too often. Wait five minutes and try again."}
	errTooMuch  = refusal{http.StatusRequestEntityTooLarge, "That is more than a link can send at once, which is 8 KiB. Shorten it, or send it in parts."}
	errClosed   = wards.Conflict("This ward is closed, and takes no more wishes, leave or swaps. Ask the rota office.")
)

func ownPathOf(ward, token string) string { return "/me/" + ward + "/" + token }

// admitVisitor lets in a link that allows as much as is needed, within its limits.
func (c *call) admitVisitor(needed store.Access) error {
	state, err := c.state()
	if err != nil {
		return err
	}
	token := c.r.PathValue("token")
	link, holdings, err := c.service.DoctorOf(c.ctx, state, token)
	if err != nil {
		return err
	}
	granted := link.Grants(token)
	if granted < needed && granted == store.MaySubscribe {
		return errOnlyFeed
	}
	c.visitor = &visitor{
		Person:   wards.Person{ID: link.Doctor, Name: link.Name},
		link:     link,
		acts:     granted == store.MayAct,
		holdings: holdings,
		path:     ownPathOf(c.ward, token),
	}
	if granted < needed {
		return errReadOnly
	}
	// Tokens are counted apart, so that whoever has the feed cannot lock its doctor out.
	if c.r.Method == http.MethodPost {
		return c.admitAction(token)
	}
	if !c.visits.take("read "+token, mostReads, c.service.Now()) {
		return errTooOften
	}
	return nil
}

func (c *call) admitAction(token string) error {
	if !c.visits.take("act "+token, mostActions, c.service.Now()) {
		return errTooOften
	}
	if c.r.ContentLength > mostBytes {
		return errTooMuch
	}
	c.r.Body = http.MaxBytesReader(c.w, c.r.Body, mostBytes)
	err := c.service.CheckOpen(c.ctx, c.ward)
	if errors.As(err, new(wards.Conflict)) {
		return errClosed
	}
	return err
}

// ownRosters returns the visitor's rosters of the last days, and all later ones.
func (c *call) ownRosters(days int) ([]wards.Current, error) {
	return c.service.Rosters(c.ctx, c.ward, c.service.Recent(c.visitor.holdings, days))
}
