package mail

import (
	"context"
	"errors"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/mail/mailtest"
)

var hello = Letter{ID: "one", Name: "Dr Ash", Address: "ash@example.org", Subject: "Hello", Lines: []string{"Hello."}}

func dial(t *testing.T, server *mailtest.Server) *Session {
	t.Helper()
	session, err := Dial(t.Context(), server.Config().SMTP)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session
}

func TestALetterArrivesUnderEachSecurity(t *testing.T) {
	for _, security := range []string{config.StartTLS, config.TLS, config.NoSecurity} {
		server := mailtest.Start(t, security)
		if err := dial(t, server).Send(hello); err != nil {
			t.Fatalf("%s: %v", security, err)
		}
		got := server.Take()[0]
		if got.To != hello.Address || got.Body != "Hello.\n" || got.Header.Get("Message-ID") != "<one@example.org>" {
			t.Errorf("%s: %+v", security, got)
		}
	}
}

func TestASessionThatCannotStartSaysWhyAndQuotesNoSecret(t *testing.T) {
	for _, tt := range []struct {
		server string
		flags  []string
		says   string
	}{
		{config.NoSecurity, []string{"--smtp-security=starttls"}, "does not offer STARTTLS"},
		{config.NoSecurity, []string{"--smtp-security=tls"}, "check smtp-port and smtp-security"},
		{config.NoSecurity, []string{"--smtp-user=u", "--smtp-password=hush"}, "offers no login"},
		{config.StartTLS, []string{"--smtp-ca="}, "certificate is not trusted"},
		{config.TLS, []string{"--smtp-ca="}, "certificate is not trusted"},
		{config.StartTLS, []string{"--smtp-password=hush"}, "answered 535 to the login"},
	} {
		_, err := Dial(t.Context(), mailtest.Start(t, tt.server).Config(tt.flags...).SMTP)
		if err == nil || !strings.Contains(err.Error(), tt.says) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s with %s: want %q, got %v", tt.server, tt.flags, tt.says, err)
		}
	}
}

func TestASilentServerDoesNotOutlastTheContext(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	ctx, cancel := context.WithCancel(t.Context())
	accepted := make(chan net.Conn, 1)
	go func() {
		conn, _ := listener.Accept()
		accepted <- conn
		cancel()
	}()
	port := strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
	_, err = Dial(ctx, mailtest.Start(t, config.NoSecurity).Config("--smtp-port", port).SMTP)
	(<-accepted).Close()
	if err == nil || strings.Contains(err.Error(), "timeout") {
		t.Errorf("got %v", err)
	}
}

func TestRefusalsAreToldFromAServerThatCannotBeUsed(t *testing.T) {
	for _, tt := range []struct {
		address string
		code    int
		status  smtp.EnhancedCode
		want    string
	}{
		{hello.Address, 550, smtp.EnhancedCode{5, 1, 1}, "final"},
		{hello.Address, 452, smtp.EnhancedCode{4, 2, 2}, "passing"},
		{hello.Address, 554, smtp.EnhancedCode{5, 7, 1}, "passing"},
		{hello.Address, 530, smtp.NoEnhancedCode, "passing"},
		{hello.Address, 421, smtp.EnhancedCode{4, 3, 2}, "server"},
		{"rota@example.org", 550, smtp.EnhancedCode{5, 1, 0}, "server"},
	} {
		server := mailtest.Start(t, config.NoSecurity)
		server.Refuse(tt.address, tt.code, tt.status)
		session := dial(t, server)
		err := session.Send(hello)
		refusal, refused := errors.AsType[Refusal](err)
		got := "server"
		if refused && refusal.Final() {
			got = "final"
		} else if refused {
			got = "passing"
		}
		if err == nil || got != tt.want || strings.Contains(err.Error(), "@") || !strings.Contains(err.Error(), strconv.Itoa(tt.code)) {
			t.Errorf("%+v: got %s, %v", tt, got, err)
		}
		other := hello
		other.Address = "beech@example.org"
		if refused && (session.Send(other) != nil || server.Take()[0].To != other.Address) {
			t.Errorf("%+v: the next letter did not go", tt)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	server := mailtest.Start(t, config.NoSecurity)
	session := dial(t, server)
	long := strings.Repeat("Ü", 300)
	for _, tt := range []struct{ name, inHeader, inBody string }{
		{"Ash\r\nBcc: x@example.org\r\n\r\n.", "Ash Bcc: x@example.org .", "Ash  Bcc: x@example.org    ."},
		{`"Ash" <x@example.org>, Beech`, `"Ash" <x@example.org>, Beech`, `"Ash" <x@example.org>, Beech`},
		{`Zoë "Ö" <王>, (Ж)`, `Zoë "Ö" <王>, (Ж)`, `Zoë "Ö" <王>, (Ж)`},
		{"=?utf-8?q?a=0Ab?=", "= ?utf-8?q?a=0Ab?=", "=?utf-8?q?a=0Ab?="},
		{"A\u202eB\u2028C\x00D", "A B C D", "A B C D"},
		{".", ".", "."},
		{long + long, long, long + long},
	} {
		if err := session.Send(Letter{ID: "one", Name: tt.name, Address: hello.Address, Subject: tt.name, Lines: []string{tt.name, "End"}}); err != nil {
			t.Fatalf("%q: %v", tt.name, err)
		}
		got := server.Take()[0]
		to, err := got.Header.AddressList("To")
		if err != nil || len(to) != 1 || to[0].Name != tt.inHeader || to[0].Address != hello.Address || got.To != hello.Address {
			t.Errorf("%q is addressed to %v, %v", tt.name, to, err)
		}
		if got.Subject != tt.inHeader || got.Body != tt.inBody+"\nEnd\n" {
			t.Errorf("%q has the subject %q and the body %q", tt.name, got.Subject, got.Body)
		}
		headers := strings.Join(slices.Sorted(maps.Keys(got.Header)), " ")
		if headers != "Auto-Submitted Content-Transfer-Encoding Content-Type Date From Message-Id Mime-Version Subject To" {
			t.Errorf("%q has the headers %s", tt.name, headers)
		}
	}
	session.Send(Letter{ID: "one", Name: `Zoë\Ash`, Address: hello.Address})
	if to, err := server.Take()[0].Header.AddressList("To"); err != nil || to[0].Name != "Zoë Ash" {
		t.Errorf("a backslash gives %v, %v", to, err)
	}
}
