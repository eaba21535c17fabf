// Package mailtest runs a real SMTP server inside a test, on loopback.
package mailtest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	"github.com/spf13/pflag"

	"github.com/rosterd/rosterd/internal/config"
)

// The login that a server with TLS demands, and where its letters' links lead.
const (
	User      = "rosterd"
	Password  = "made-up password"
	PublicURL = "https://rosters.example.org"
)

// A Server keeps the letters that it is sent.
type Server struct {
	t        testing.TB
	security string
	port     int
	ca       string

	mu       sync.Mutex
	down     bool
	refusals map[string]*smtp.SMTPError
	lostAcks int
	letters  []Letter
}

// Start runs a server with one of the securities of package config, until the test ends.
func Start(t testing.TB, security string) *Server {
	t.Helper()
	s := &Server{t: t, security: security, refusals: map[string]*smtp.SMTPError{}}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.check(err)
	s.port = listener.Addr().(*net.TCPAddr).Port
	listener = door{listener, s}
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) { return &session{server: s, conn: c}, nil }))
	server.ErrorLog = log.New(io.Discard, "", 0)
	switch security {
	case config.StartTLS:
		server.TLSConfig = s.certify()
	case config.TLS:
		listener = tls.NewListener(listener, s.certify())
	}
	go server.Serve(listener)
	t.Cleanup(func() {
		server.Close()
		listener.Close()
	})
	return s
}

func (s *Server) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// certify makes a self-signed certificate, and writes it to a file.
func (s *Server) certify() *tls.Config {
	public, private, err := ed25519.GenerateKey(nil)
	s.check(err)
	template := &x509.Certificate{SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	s.check(err)
	s.ca = filepath.Join(s.t.TempDir(), "ca.pem")
	s.check(os.WriteFile(s.ca, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), 0o600))
	return &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}}}
}

// Flags returns those with which rosterd serve sends its mail here.
func (s *Server) Flags() []string {
	flags := []string{"--public-url", PublicURL, "--smtp-host", "127.0.0.1", "--smtp-port", strconv.Itoa(s.port),
		"--smtp-security", s.security, "--smtp-from", "Rota office <rota@example.org>"}
	if s.security != config.NoSecurity {
		flags = append(flags, "--smtp-ca", s.ca, "--smtp-user", User, "--smtp-password", Password)
	}
	return flags
}

// Config returns the validated settings of [Server.Flags] and some more.
func (s *Server) Config(more ...string) *config.Config {
	s.t.Helper()
	c := &config.Config{}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	c.ServeFlags(flags)
	s.check(flags.Parse(slices.Concat(s.Flags(), []string{"--http", config.Off}, more)))
	s.check(c.Validate())
	return c
}

// SetDown has the server drop every connection, or work again. It keeps its port
// meanwhile, so that no other test's server can get its mail.
func (s *Server) SetDown(down bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.down = down
}

// A door lets connections in while its server is up.
type door struct {
	net.Listener
	server *Server
}

func (d door) Accept() (net.Conn, error) {
	for {
		conn, err := d.Listener.Accept()
		d.server.mu.Lock()
		down := d.server.down
		d.server.mu.Unlock()
		if err != nil || !down {
			return conn, err
		}
		conn.Close()
	}
}

// Refuse has the server refuse a sender or a recipient, in words that quote the
// address. A code of 0 ends that.
func (s *Server) Refuse(address string, code int, status smtp.EnhancedCode) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.refusals, address)
	if code != 0 {
		s.refusals[address] = &smtp.SMTPError{Code: code, EnhancedCode: status, Message: "no mail for <" + address + ">"}
	}
}

// LoseAck has the server keep the next letter, and hang up before it says so.
func (s *Server) LoseAck() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lostAcks++
}

// Take returns the letters that have come since it was last called.
func (s *Server) Take() []Letter {
	s.mu.Lock()
	defer s.mu.Unlock()
	letters := s.letters
	s.letters = nil
	return letters
}
