package web

import "strings"

// A need is what a route asks of its caller, and of the daemon.
type need int

const (
	nothing need = iota
	// theStore is for signing in.
	theStore
	// These three must have a private link in the path, which allows that much.
	aSubscriber
	aReader
	aDoctor
	// anAdmin must have the ward in the path, if there is one.
	anAdmin
)

type route struct {
	pattern string
	need    need
	handle  func(*call) error
}

const (
	apiRoot      = "/api/v1"
	ownPath      = "/me/{ward}/{token}"
	wardPath     = "/wards/{ward}"
	requestPath  = wardPath + "/requests/{id}"
	revisionPath = wardPath + "/rosters/{period}/{revision}"
)

var routes = append([]route{
	{"GET /healthz", nothing, func(c *call) error { return c.text("ok") }},
	{"GET /readyz", nothing, readiness},
	{"GET /static/{file}", nothing, staticFile},
	{"GET /metrics", anAdmin, metrics},
	{"GET /login", theStore, loginPage},
	{"POST /login", theStore, login},
	{"POST /logout", anAdmin, logout},
	{"GET " + ownPath + "/calendar.ics", aSubscriber, ownCalendar},

	{"GET /{$}", anAdmin, homePage},
	{"POST /upload", anAdmin, upload},
	{"POST /example", anAdmin, tryExample},
	{"GET " + wardPath, anAdmin, wardPage},
	{"GET " + requestPath, anAdmin, requestPage},
	{"GET " + revisionPath, anAdmin, rosterPage},
	{"GET " + revisionPath + "/cover", anAdmin, coverPage},
	{"GET " + revisionPath + "/answer", anAdmin, answerPage},
	{"GET " + wardPath + "/links", anAdmin, linksPage},
	{"GET " + wardPath + "/answers", anAdmin, answersPage},
	{"GET " + wardPath + "/privacy", anAdmin, privacyPage},
	{"POST " + wardPath + "/links/revoke", anAdmin, revokeLink},
	{"GET /start", anAdmin, startPage},
	{"POST /start", anAdmin, startFromPage},
	{"GET " + wardPath + "/settings", anAdmin, settingsPage},
	{"POST " + wardPath + "/schedule/off", anAdmin, stopSchedule},
	{"GET " + wardPath + "/absences", anAdmin, absencesPage},
	{"GET " + revisionPath + "/print", anAdmin, printPage},
	{"GET " + revisionPath + "/draft", anAdmin, draftPage},
	{"POST " + revisionPath + "/draft", anAdmin, publishDraft},
	{"GET " + wardPath + "/doctors", anAdmin, asksPage},
	{"GET " + wardPath + "/links/sheet", anAdmin, linkSheet},

	{"GET " + apiRoot + "/{description}", nothing, description},
	{"GET " + apiRoot + "/wards", anAdmin, listWards},
	{"GET " + apiRoot + wardPath, anAdmin, getWard},
	{"POST " + apiRoot + wardPath + "/requests", anAdmin, submit},
	{"GET " + apiRoot + requestPath, anAdmin, getRequest},
	{"GET " + apiRoot + wardPath + "/rosters/{period}", anAdmin, listRevisions},
	{"GET " + apiRoot + revisionPath, anAdmin, getRevision},
	{"GET " + apiRoot + revisionPath + "/cover", anAdmin, getCover},
	{"GET " + apiRoot + wardPath + "/links", anAdmin, listLinks},
	{"GET " + apiRoot + wardPath + "/answers", anAdmin, listAnswers},
	{"GET " + apiRoot + wardPath + "/removals", anAdmin, listRemovals},
	{"DELETE " + apiRoot + wardPath + "/links", anAdmin, revokeLink},
	{"POST " + apiRoot + "/wards", anAdmin, startFromAPI},
	{"DELETE " + apiRoot + wardPath + "/schedule", anAdmin, stopSchedule},
	{"GET " + apiRoot + wardPath + "/absences", anAdmin, listAbsences},
	{"GET " + apiRoot + revisionPath + "/grid", anAdmin, getGrid},
	{"POST " + apiRoot + revisionPath + "/try", anAdmin, tryChanges},
	{"GET " + apiRoot + wardPath + "/policy", anAdmin, getPolicy},
	{"GET " + apiRoot + wardPath + "/wishes", anAdmin, listResponses},
	{"GET " + apiRoot + wardPath + "/leave", anAdmin, listLeave},
	{"GET " + apiRoot + wardPath + "/swaps", anAdmin, listSwaps},
}, forBoth([]route{
	{"GET /template", anAdmin, templateFile},
	{"GET " + wardPath + "/workbook", anAdmin, scheduledFile},
	{"GET " + requestPath + "/marked.xlsx", anAdmin, markedFile},
	{"GET " + revisionPath + "/files/{file}", anAdmin, rosterFile},
	{"POST " + revisionPath + "/publish", anAdmin, publishRevision},
	{"POST " + revisionPath + "/discard", anAdmin, discardRevision},
	{"POST " + revisionPath + "/save", anAdmin, saveWorkbook},
	{"POST " + revisionPath + "/again", anAdmin, solveAgain},
	{"POST " + revisionPath + "/answers", anAdmin, settleDoubt},
	{"POST " + wardPath + "/answers/forget", anAdmin, forgetAnswer},
	{"POST " + revisionPath + "/harder", anAdmin, tryHarder},
	{"POST " + revisionPath + "/edit", anAdmin, uploadEdit},
	{"POST " + revisionPath + "/changes", anAdmin, acceptChanges},
	{"POST " + wardPath + "/links", anAdmin, createLink},
	{"POST " + wardPath + "/erasures", anAdmin, erase},

	{"GET /template/blank", anAdmin, blankTemplate},
	{"GET " + wardPath + "/workbook/latest", anAdmin, latestWorkbook},
	{"GET " + wardPath + "/workbook/next", anAdmin, nextWorkbook},
	{"POST " + wardPath + "/next", anAdmin, previewNext},
	{"POST " + wardPath + "/schedule", anAdmin, setSchedule},
	{"POST " + wardPath + "/rename", anAdmin, renameWard},
	{"POST " + wardPath + "/archive", anAdmin, archiveWard},
	{"POST " + wardPath + "/unarchive", anAdmin, unarchiveWard},
	{"POST " + wardPath + "/delete", anAdmin, deleteWard},
	{"POST " + wardPath + "/absences", anAdmin, recordAbsence},
	{"POST " + wardPath + "/absences/{id}/withdraw", anAdmin, withdrawAbsence},
	{"POST " + wardPath + "/absences/{id}/propose", anAdmin, proposeAgain},
	{"POST " + revisionPath + "/restore", anAdmin, restoreRevision},
	{"POST " + revisionPath + "/withdraw", anAdmin, withdrawRevision},
	{"GET " + wardPath + "/now", anAdmin, whoIsOn},

	{"POST " + wardPath + "/links/upgrade", anAdmin, upgradeLinks},
	{"POST " + wardPath + "/policy", anAdmin, setPolicy},
	{"POST " + wardPath + "/wishes", anAdmin, wishForDoctor},
	{"GET " + wardPath + "/leave/{id}", anAdmin, weighLeave},
	{"POST " + wardPath + "/leave/{id}/approve", anAdmin, approveLeave},
	{"POST " + wardPath + "/leave/{id}/decline", anAdmin, declineLeave},
	{"POST " + wardPath + "/swaps/{id}/approve", anAdmin, approveSwap},
	{"POST " + wardPath + "/swaps/{id}/decline", anAdmin, declineSwap},

	{"GET " + ownPath, aReader, ownMonth},
	{"GET " + ownPath + "/now", aDoctor, whoIsOn},
	{"GET " + ownPath + "/wishes", aDoctor, ownWishes},
	{"POST " + ownPath + "/wishes", aDoctor, enterWish},
	{"POST " + ownPath + "/wishes/done", aDoctor, finishWishes},
	{"GET " + ownPath + "/leave", aDoctor, ownLeave},
	{"POST " + ownPath + "/leave", aDoctor, askForLeave},
	{"POST " + ownPath + "/leave/{id}/withdraw", aDoctor, withdrawLeave},
	{"GET " + ownPath + "/swaps", aDoctor, ownSwaps},
	{"GET " + ownPath + "/swaps/options", aDoctor, swapOptions},
	{"POST " + ownPath + "/swaps", aDoctor, offerSwap},
	{"POST " + ownPath + "/swaps/{id}/accept", aDoctor, acceptSwap},
	{"POST " + ownPath + "/swaps/{id}/decline", aDoctor, refuseSwap},
	{"POST " + ownPath + "/swaps/{id}/withdraw", aDoctor, withdrawSwap},
	{"POST " + ownPath + "/vacancies", aDoctor, takeVacant},
})...)

// forBoth returns routes as they are for the page, and under the API's root.
func forBoth(shared []route) []route {
	for _, r := range shared {
		r.pattern = strings.Replace(r.pattern, " ", " "+apiRoot, 1)
		shared = append(shared, r)
	}
	return shared
}
