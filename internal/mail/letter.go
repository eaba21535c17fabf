package mail

import (
	"fmt"
	netmail "net/mail"
	"strings"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

// A Letter is plain text for one person.
type Letter struct {
	// ID is the part of the Message-ID before the sender's domain.
	ID            string
	Name, Address string
	Subject       string
	// Lines are the body. Each stays one line.
	Lines []string
}

func (l Letter) message(from *netmail.Address) *gomail.Msg {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(from)
	m.AddToMailAddress(&netmail.Address{Name: displayName(l.Name), Address: l.Address})
	m.Subject(headerText(l.Subject))
	m.SetMessageIDWithValue(l.ID + from.Address[strings.LastIndex(from.Address, "@"):])
	m.SetGenHeader("Auto-Submitted", "auto-generated") // It asks for no out-of-office reply.
	var body strings.Builder
	for _, line := range l.Lines {
		body.WriteString(plain(line) + "\r\n")
	}
	m.SetBodyString(gomail.TypeTextPlain, body.String())
	return m
}

// plain makes a space of whatever would break a line or turn its direction.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, text)
}

// headerText fits a header's line, and has nothing that a reader would decode as an encoded word.
func headerText(text string) string {
	text = strings.Join(strings.Fields(plain(text)), " ")
	return fmt.Sprintf("%.300s", strings.ReplaceAll(text, "=?", "= ?"))
}

// displayName has no backslash, which net/mail leaves bare in an encoded word and then cannot read.
func displayName(name string) string { return headerText(strings.ReplaceAll(name, `\`, " ")) }
