package mail

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"strings"

	gomail "github.com/wneessen/go-mail"
)

// A Refusal is a server's no to one letter.
type Refusal struct {
	Code int
	// Status is the enhanced code, such as 5.1.1, or "".
	Status string
}

func (r Refusal) Error() string {
	return strings.TrimSpace(fmt.Sprintf("the mail server answered %d %s", r.Code, r.Status))
}

// Final reports whether trying again is useless. A refusal on grounds of policy is
// not final: it is what a server says until it is told to relay for rosterd.
func (r Refusal) Final() bool {
	const needsLogin = 530
	return r.Code >= 500 && r.Code != needsLogin && !strings.HasPrefix(r.Status, "5.7.")
}

var errBrokeOff = errors.New("the mail server broke off or did not answer as one; check smtp-port and smtp-security")

func sendFault(err error) error {
	const closing = 421
	failed, ok := errors.AsType[*gomail.SendError](err)
	if !ok || failed.ErrorCode() == 0 {
		return errBrokeOff
	}
	refusal := Refusal{failed.ErrorCode(), failed.EnhancedStatusCode()}
	switch {
	case refusal.Code == closing:
		return fmt.Errorf("%v, and closed the connection", refusal)
	case failed.Reason == gomail.ErrSMTPMailFrom:
		return fmt.Errorf("%v to the sender; check smtp-from and smtp-user", refusal)
	}
	return refusal
}

func dialFault(err error) error {
	reply, replied := errors.AsType[*textproto.Error](err)
	network, isNetwork := errors.AsType[*net.OpError](err)
	certificate, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	// The library has no error values for these two.
	atLogin := strings.Contains(err.Error(), "SMTP AUTH")
	noStartTLS := strings.Contains(err.Error(), "does not support STARTTLS")
	switch {
	case isCertificate:
		return fmt.Errorf("the mail server's certificate is not trusted (%v); check smtp-host and smtp-ca", certificate.Err)
	case isNetwork:
		return fmt.Errorf("the mail server cannot be reached (%v); check that it runs, and smtp-host, smtp-port and smtp-security", network.Err)
	case noStartTLS:
		return errors.New("the mail server does not offer STARTTLS; check smtp-port and smtp-security")
	case atLogin && replied:
		return fmt.Errorf("the mail server answered %d to the login; check smtp-user and smtp-password", reply.Code)
	case atLogin, errors.Is(err, gomail.ErrNoSupportedAuthDiscovered):
		return errors.New("the mail server offers no login that rosterd can use; check smtp-security, or leave out smtp-user")
	case replied:
		return fmt.Errorf("the mail server answered %d to the connection; ask whoever runs it", reply.Code)
	}
	return errBrokeOff
}
