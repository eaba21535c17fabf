package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A call is one HTTP request on its way to an answer.
type call struct {
	*server
	w       http.ResponseWriter
	r       *http.Request
	ctx     context.Context
	service *wards.Service
	user    user
	// visitor is set in place of user if the path has a private link.
	visitor *visitor
	ward    string
	api     bool
	// seen is what state has read.
	seen *wards.State
	// zones has what zoneOf has read.
	zones map[string]*time.Location
}

// A refusal is an error with its own status and words.
type refusal struct {
	status int
	detail string
}

func (r refusal) Error() string { return r.detail }

var (
	errNoLogin   = refusal{http.StatusUnauthorized, "Sign in, or send an API token as a bearer token."}
	errOtherWard = refusal{http.StatusForbidden, "You do not have access to this ward."}
	errStarting  = refusal{http.StatusServiceUnavailable, "rosterd is waiting for its NATS server. Try again in a moment."}

	errDamagedForm = refusal{http.StatusBadRequest, "The form is damaged. Go back and choose again."}
)

func panicError[T any](p T) error { return fmt.Errorf("panic: %v\n%s", p, debug.Stack()) }

// A problem is an error as RFC 9457 has it. The error page shows the same.
type problem struct {
	Type   string               `json:"type"`
	Title  string               `json:"title"`
	Status int                  `json:"status"`
	Detail string               `json:"detail"`
	Errors []publish.EventError `json:"errors,omitempty"`
}

func withMessages(mistakes roster.Mistakes) (all []publish.EventError) {
	for _, m := range mistakes {
		all = append(all, publish.EventError{Mistake: m, Message: m.Error()})
	}
	return all
}

func (c *call) problemOf(err error) (p problem) {
	var refused refusal
	var mistakes roster.Mistakes
	switch {
	case errors.As(err, &refused):
	case errors.As(err, &mistakes):
		refused, p.Errors = refusal{http.StatusUnprocessableEntity, "Nothing was changed, because of what is listed here."}, withMessages(mistakes)
	case errors.As(err, new(wards.Conflict)):
		refused = refusal{http.StatusConflict, err.Error()}
	case errors.Is(err, wards.ErrNotFound):
		refused = refusal{http.StatusNotFound, "There is nothing at this address. If it is a private link, ask the rota office for a new one."}
	case errors.As(err, new(*http.MaxBytesError)) && c.visitor != nil:
		refused = errTooMuch
	case errors.As(err, new(*http.MaxBytesError)):
		refused = refusal{http.StatusRequestEntityTooLarge, fmt.Sprintf("The upload is larger than the limit of %d MB. Remove what the roster does not need.", c.Settings.MaxUploadMB)}
	case errors.Is(err, store.ErrQueueFull):
		refused = refusal{http.StatusServiceUnavailable, "Too many requests are waiting. Try again in a few minutes."}
	case errors.Is(err, store.ErrDamaged):
		c.Log.Error().Str("route", c.r.Pattern).Str("ward", c.ward).Err(err).Msg("cannot answer an HTTP request")
		refused = refusal{http.StatusInternalServerError, "What is stored for this page is damaged. Ask whoever runs rosterd to run rosterd verify. A roster can also be replaced by uploading its workbook again."}
	case errors.Is(err, store.ErrNewerFormat):
		refused = refusal{http.StatusServiceUnavailable, "rosterd is being upgraded. Try again in a few minutes."}
	case errors.Is(err, store.ErrUnavailable):
		refused = refusal{http.StatusServiceUnavailable, "rosterd cannot use its store just now. Try again in a moment."}
	case c.Ready(c.ctx) != nil:
		refused = errStarting
	default:
		// The pattern is logged and not the path, which may hold a doctor's token.
		c.Log.Error().Str("route", c.r.Pattern).Str("ward", c.ward).Err(err).Msg("cannot answer an HTTP request")
		refused = refusal{http.StatusInternalServerError, "Something went wrong in rosterd. Look at the ward's page before you try again. The daemon's log has the cause."}
	}
	p.Type, p.Title, p.Status, p.Detail = "about:blank", http.StatusText(refused.status), refused.status, refused.detail
	return p
}

func (c *call) fail(err error) {
	p := c.problemOf(err)
	switch p.Status {
	case http.StatusUnauthorized:
		if !c.api && c.r.Method == http.MethodGet && c.r.URL.Path != "/metrics" && c.hasPasswords() {
			c.redirect("/login?next=" + url.QueryEscape(c.r.URL.RequestURI()))
			return
		}
		c.w.Header().Set("WWW-Authenticate", `Bearer realm="rosterd"`)
	case http.StatusServiceUnavailable, http.StatusTooManyRequests:
		c.w.Header().Set("Retry-After", "60")
	}
	if c.api {
		c.w.Header().Set("Content-Type", "application/problem+json")
		c.w.WriteHeader(p.Status)
		json.NewEncoder(c.w).Encode(p)
	} else if err := render(c, p.Status, "error", frame{Title: p.Title}, p); err != nil {
		http.Error(c.w, p.Detail, p.Status)
	}
}

func (c *call) text(line string) error {
	c.w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	fmt.Fprintln(c.w, line)
	return nil
}

func (c *call) redirect(to string) error {
	http.Redirect(c.w, c.r, to, http.StatusSeeOther)
	return nil
}

func reply[T any](c *call, status int, body T) error {
	c.w.Header().Set("Content-Type", "application/json")
	c.w.WriteHeader(status)
	json.NewEncoder(c.w).Encode(body) // A failed write means that the caller has gone.
	return nil
}

// download sends a file that is made in full first, so that a failure can still be an error.
func (c *call) download(name, contentType string, write func(io.Writer) error) error {
	var file bytes.Buffer
	if err := write(&file); err != nil {
		return err
	}
	c.w.Header().Set("Content-Type", contentType)
	c.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	c.w.Header().Set("Content-Length", strconv.Itoa(file.Len()))
	file.WriteTo(c.w)
	return nil
}

func (c *call) uploadLimit() int64 { return int64(c.Settings.MaxUploadMB) << 20 }

// readBody reads the API's JSON body, which may be empty.
func readBody[T any](c *call) (body T, err error) {
	decoder := json.NewDecoder(c.r.Body)
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&body); errors.As(err, new(*http.MaxBytesError)) {
		return body, err
	} else if err != nil && err != io.EOF {
		return body, refusal{http.StatusBadRequest, "The body is not the JSON that this route takes: " + err.Error()}
	}
	return body, nil
}

// posted reads the API's JSON body, or else lets a function read the page's form.
func posted[T any](c *call, fromForm func(url.Values) T) (body T, err error) {
	if c.api {
		return readBody[T](c)
	}
	err = c.r.ParseForm()
	if err != nil && !errors.As(err, new(*http.MaxBytesError)) {
		err = errDamagedForm
	}
	return fromForm(c.r.PostForm), err
}

// validPeriodKey reports whether text can be a period's key, and so is safe in a subject.
func validPeriodKey(key string) bool {
	return key == "undated" || new(roster.Date).UnmarshalText([]byte(key)) == nil
}

// partMark comes between a revision's number and a date, in the address of a page
// that shows the revision only where it holds around that date.
const partMark = "~"

// ref returns the revision that the path names.
func (c *call) ref() (wards.Ref, error) {
	digits, _, _ := strings.Cut(c.r.PathValue("revision"), partMark)
	number, err := strconv.Atoi(digits)
	ref := wards.Ref{Ward: c.ward, Period: c.r.PathValue("period"), Number: number}
	if err != nil || number <= 0 || !validPeriodKey(ref.Period) {
		return wards.Ref{}, wards.ErrNotFound
	}
	return ref, nil
}

// state returns the ward in the path, as it was when first asked for.
func (c *call) state() (*wards.State, error) {
	if c.seen == nil {
		state, err := c.service.State(c.ctx, c.ward)
		if err != nil {
			return nil, err
		}
		c.seen = state
	}
	return c.seen, nil
}

// freshState reads the ward in the path again, after a change.
func (c *call) freshState() (*wards.State, error) {
	c.seen = nil
	return c.state()
}

// dates returns the dates of a revision that are asked for: all of them, or the
// stretch in which it holds around the date in the path or the parameter "on".
func (c *call) dates(r *store.Revision) (roster.Period, error) {
	_, text, _ := strings.Cut(c.r.PathValue("revision"), partMark)
	if text = cmp.Or(text, c.r.FormValue("on")); text == "" {
		return r.Period, nil
	}
	var day roster.Date
	if day.UnmarshalText([]byte(text)) != nil {
		return r.Period, refusal{http.StatusBadRequest, "The date is not one such as 2027-04-08."}
	}
	state, err := c.state()
	if err != nil {
		return r.Period, err
	}
	for _, h := range state.Timeline.Of(store.PeriodKey(r.Period), r.Number) {
		if h.Dates.Contains(day) {
			return h.Dates, nil
		}
	}
	return r.Period, wards.Conflict("This revision is no longer the roster for that date. Open the current one from the ward's page.")
}

func (c *call) revision() (*store.Revision, error) {
	ref, err := c.ref()
	if err != nil {
		return nil, err
	}
	return c.service.Revision(c.ctx, ref)
}

func pathOf(ref wards.Ref) string {
	return fmt.Sprintf("/wards/%s/rosters/%s/%d", ref.Ward, ref.Period, ref.Number)
}

// pathOn is pathOf for the part of a revision that holds on a date, if one is given.
func pathOn(ref wards.Ref, day roster.Date) string {
	if day == 0 {
		return pathOf(ref)
	}
	return pathOf(ref) + partMark + day.String()
}

func requestPathOf(ward, id string) string {
	return "/wards/" + ward + "/requests/" + url.PathEscape(id)
}
