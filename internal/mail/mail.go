// Package mail hands plain letters to an SMTP server.
//
// Whatever a letter's fields hold stays text: none can add a header or a line.
// No error repeats the server's words, which may quote an address, a link or the
// password, so errors are safe to log and to show.
package mail

import (
	"context"
	"crypto/tls"
	"net"
	"strconv"
	"time"

	gomail "github.com/wneessen/go-mail"

	"github.com/rosterd/rosterd/internal/config"
)

// patience is how long the server may take to greet, and to take one letter.
const patience = 30 * time.Second

// A Session is one connection to the server.
type Session struct {
	settings config.SMTP
	client   *gomail.Client
	// hangUp closes the connection.
	hangUp func()
}

// Dial connects and logs in, with validated settings. The session ends with the context.
func Dial(ctx context.Context, settings config.SMTP) (*Session, error) {
	ctx, hangUp := context.WithCancel(ctx)
	security := &tls.Config{ServerName: settings.Host, RootCAs: settings.Roots}
	// The library would neither follow the context nor close a connection whose greeting fails.
	connect := func(dialling context.Context, network, _ string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialling, network, net.JoinHostPort(settings.Host, strconv.Itoa(settings.Port)))
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { conn.Close() })
		if settings.Security == config.TLS {
			return tls.Client(conn, security), nil
		}
		return conn, nil
	}
	options := []gomail.Option{gomail.WithDialContextFunc(connect), gomail.WithTLSConfig(security), gomail.WithTimeout(patience), gomail.WithoutNoop(), gomail.WithoutRset()}
	if settings.Security != config.StartTLS {
		options = append(options, gomail.WithTLSPolicy(gomail.NoTLS))
	}
	if settings.User != "" {
		options = append(options, gomail.WithUsername(settings.User), gomail.WithPassword(settings.Password),
			gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin))
	}
	client, err := gomail.NewClient(settings.Host, options...)
	if err == nil {
		err = client.DialWithContext(ctx)
	}
	if err != nil {
		hangUp()
		return nil, dialFault(err)
	}
	return &Session{settings, client, hangUp}, nil
}

// Send returns nil once the server has taken a letter. After a [Refusal] the
// session can send others, and after any other error it cannot.
func (s *Session) Send(l Letter) error {
	if err := s.client.Send(l.message(s.settings.Sender)); err != nil {
		return sendFault(err)
	}
	return nil
}

// Close ends the session.
func (s *Session) Close() {
	defer s.hangUp()
	impatient := time.AfterFunc(time.Second, s.hangUp)
	defer impatient.Stop()
	s.client.Close() // What was sent does not depend on a goodbye.
}
