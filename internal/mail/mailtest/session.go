package mailtest

import (
	"io"
	"mime"
	"mime/quotedprintable"
	"net/mail"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/rosterd/rosterd/internal/config"
)

// A Letter is as its reader would see it.
type Letter struct {
	// To is whom the envelope names.
	To            string
	Header        mail.Header
	Subject, Body string
}

type session struct {
	server   *Server
	conn     *smtp.Conn
	loggedIn bool
	to       []string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		s.loggedIn = user == User && password == Password
		if !s.loggedIn {
			return &smtp.SMTPError{Code: 535, Message: "the password is not " + password}
		}
		return nil
	}), nil
}

func (s *session) Mail(from string, _ *smtp.MailOptions) error {
	if !s.loggedIn && s.server.security != config.NoSecurity {
		return smtp.ErrAuthRequired
	}
	return s.refusal(from)
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.to = append(s.to, to)
	return s.refusal(to)
}

func (s *session) refusal(address string) error {
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	if refusal := s.server.refusals[address]; refusal != nil {
		return refusal
	}
	return nil
}

func (s *session) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(quotedprintable.NewReader(message.Body))
	if err != nil {
		return err
	}
	subject, err := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	if err != nil {
		return err
	}
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.letters = append(s.server.letters, Letter{strings.Join(s.to, ","), message.Header, subject, strings.ReplaceAll(string(body), "\r\n", "\n")})
	if s.server.lostAcks > 0 {
		s.server.lostAcks--
		return s.conn.Conn().Close()
	}
	return nil
}

func (s *session) Reset()        { s.to = nil }
func (s *session) Logout() error { return nil }
