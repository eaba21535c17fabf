package store

import (
	"crypto/subtle"

	"github.com/rosterd/rosterd/roster"
)

// Links holds a ward's private links.
type Links struct {
	All     []Link       `json:"all"`
	Revoked []Revocation `json:"revoked,omitempty"`
}

// A Revocation keeps mail from making a doctor a new link.
type Revocation struct {
	Person
	// Seen begins the last month in which they were found on the staff.
	Seen roster.Date `json:"seen"`
}

// LinksKey names a ward's links.
func LinksKey(ward string) Key[Links] { return Key[Links]("links." + ward) }

// A Link has the secrets that open one doctor's page and calendar.
type Link struct {
	Doctor string `json:"doctor"`
	// Token may act for the doctor if Acts is true. One of format 1 may not, since
	// calendar services were given it.
	Token string `json:"token"`
	Acts  bool   `json:"acts,omitempty"`
	// Feed opens only the calendar. Former is the token of format 1 that the link
	// had, which goes on reading.
	Feed   string `json:"feed,omitempty"`
	Former string `json:"former,omitempty"`
	// Name tells her from a later doctor with the same id.
	Name string `json:"name,omitempty"`
	// Since is the first date that the link may show. Bound is false in a link of
	// format 1, until Name and Since have been worked out.
	Since roster.Date `json:"since,omitzero"`
	Bound bool        `json:"bound,omitempty"`
}

// An Access is what a token allows. Each includes those before it.
type Access int

// The levels of access.
const (
	NoAccess Access = iota
	MaySubscribe
	MayRead
	MayAct
)

// Grants returns what a token allows on this link.
func (l Link) Grants(token string) Access {
	is := func(secret string) bool {
		return secret != "" && subtle.ConstantTimeCompare([]byte(secret), []byte(token)) == 1
	}
	switch {
	case is(l.Token) && l.Acts:
		return MayAct
	case is(l.Token), is(l.Former):
		return MayRead
	case is(l.Feed):
		return MaySubscribe
	}
	return NoAccess
}
