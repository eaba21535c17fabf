package config

import (
	"cmp"
	"crypto/x509"
	"net/mail"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// SMTP says how to reach the mail server. Mail is off if Host is empty.
type SMTP struct {
	Host                         string
	Port                         int
	Security                     string
	User, Password, PasswordFile string
	From, CA                     string

	// Sender is From, and Roots the certificates of CA or nil. Validation sets them.
	Sender *mail.Address
	Roots  *x509.CertPool
}

// The ways to secure the connection to the mail server.
const (
	StartTLS   = "starttls"
	TLS        = "tls"
	NoSecurity = "none"
)

var (
	usualPorts = map[string]int{StartTLS: 587, TLS: 465, NoSecurity: 25}
	hostName   = regexp.MustCompile(`^[A-Za-z0-9_.-]+$`)
)

// On reports whether mail is sent.
func (m SMTP) On() bool { return m.Host != "" }

func (m *SMTP) flags(flags *pflag.FlagSet) {
	flags.StringVar(&m.Host, "smtp-host", "", "send mail through this `server` (default: no mail)")
	flags.IntVar(&m.Port, "smtp-port", 0, "the mail server's port (default 587 for starttls, 465 for tls, 25 for none)")
	flags.StringVar(&m.Security, "smtp-security", StartTLS, "starttls, tls or none")
	flags.StringVar(&m.CA, "smtp-ca", "", "trust the certificate authority in this `file` for the mail server")
	flags.StringVar(&m.User, "smtp-user", "", "the mail user's `name`")
	flags.StringVar(&m.Password, "smtp-password", "", "the mail user's `password`")
	flags.StringVar(&m.PasswordFile, "smtp-password-file", "", "read that password from this `file`")
	flags.StringVar(&m.From, "smtp-from", "", "the sender's `address`, with or without a name")
}

// Coordinators returns the mail addresses of the admins who have a ward.
func (h HTTP) Coordinators(ward string) (addresses []string) {
	for _, a := range h.Admins {
		if a.Email != "" && (slices.Contains(a.Wards, ward) || slices.Contains(a.Wards, "*")) {
			addresses = append(addresses, a.Email)
		}
	}
	return addresses
}

func (c *Config) validateSMTP(check *checker) {
	for k := range c.HTTP.Admins {
		c.HTTP.Admins[k].validateEmail(check)
	}
	m := &c.SMTP
	if !m.On() {
		if m.From != "" || m.User != "" {
			c.Warnings = append(c.Warnings, "smtp-host is not set, so no mail is sent")
		}
		return
	}
	check.require(c.HTTP.PublicURL != "", "smtp-host needs public-url, because letters carry links; write where doctors reach the page, such as https://rosters.example.org")
	if c.HTTP.Addr == Off { // Another daemon serves the page.
		c.HTTP.validatePublicURL(check)
	}
	m.validateServer(check)
	m.validateLogin(check)
	var err error
	m.Sender, err = mail.ParseAddress(m.From)
	check.require(err == nil, "smtp-from %q is not a mail address; write one such as rota@example.org, or Rota office <rota@example.org>", m.From)
	if m.Security == NoSecurity && !IsLoopback(m.Host) {
		c.Warnings = append(c.Warnings, "mail goes to its server without TLS, and letters carry doctors' private links; set smtp-security to starttls or tls")
	}
}

// validateEmail also reduces the address to its bare form.
func (a *Admin) validateEmail(check *checker) {
	if a.Email == "" {
		return
	}
	address, err := mail.ParseAddress(a.Email)
	if check.require(err == nil, "admin %q has the email %q, which is not a mail address; write one such as rota@example.org", a.Name, a.Email) {
		a.Email = address.Address
	}
}

func (m *SMTP) validateServer(check *checker) {
	_, err := netip.ParseAddr(m.Host)
	// The value is not quoted, since a URL may hold the password.
	check.require(err == nil || hostName.MatchString(m.Host), "smtp-host is not a host; write only its name, such as mail.example.org, and the port under smtp-port")
	usual, known := usualPorts[m.Security]
	check.require(known, "smtp-security %q is not known; use starttls, tls or none", m.Security)
	check.require(m.Port >= 0 && m.Port <= 65535, "smtp-port is %d; use one from 1 to 65535, such as 587", m.Port)
	m.Port = cmp.Or(m.Port, usual)
	if m.CA == "" {
		return
	}
	pem, err := os.ReadFile(m.CA)
	m.Roots = x509.NewCertPool()
	if check.require(err == nil, "smtp-ca cannot be read (%v); correct the path, which is relative to the configuration file", err) {
		check.require(m.Roots.AppendCertsFromPEM(pem), "smtp-ca %s has no certificate; name a PEM file", m.CA)
	}
}

// validateLogin also reads the password's file.
func (m *SMTP) validateLogin(check *checker) {
	if m.PasswordFile != "" {
		check.require(m.Password == "", "smtp-password and smtp-password-file are both set; keep one")
		data, err := os.ReadFile(m.PasswordFile)
		if !check.require(err == nil, "smtp-password-file cannot be read (%v); correct the path, which is relative to the configuration file", err) {
			return
		}
		m.Password = strings.TrimRight(string(data), "\r\n")
	}
	check.require((m.User == "") == (m.Password == ""), "smtp-user and smtp-password go together; set both")
	check.require(m.User == "" || m.Security != NoSecurity || IsLoopback(m.Host), "smtp-security is none, so the password would cross the network unprotected; use starttls or tls")
}
