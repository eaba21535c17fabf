// Package config reads the daemon's settings. Each is a flag, a ROSTERD_*
// variable and a key of the YAML file, and they win in that order.
package config

import (
	"net/url"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/rosterd/rosterd/internal/schedule"
	"github.com/rosterd/rosterd/roster"
)

// Config is everything that rosterd serve can be told.
type Config struct {
	File, Data          string
	NATS                NATS
	HTTP                HTTP
	SMTP                SMTP
	Replicas            int
	Workers, MaxQueue   int
	MemoryMB            int
	RetentionDays       int
	TimeLimit, Lease    time.Duration
	LogLevel, LogFormat string
	Wards               []Ward
	// Rules are the packs that every ward gets.
	Rules []string
	// Warnings lists settings that are valid and probably not meant.
	Warnings []string
}

// NATS says how to reach a server, or how the embedded one may be reached.
type NATS struct {
	Listen, URL           string
	Token, User, Password string
	Creds, Domain         string
	CA, Cert, Key         string
}

// HTTP configures the web page and the API.
type HTTP struct {
	Addr, Cert, Key string
	PublicURL       string
	ProxyHeader     string
	TrustedProxies  []string
	MaxUploadMB     int
	Admins          []Admin
	Tokens          []Token
}

// HasLogin reports whether anybody has to authenticate.
func (h HTTP) HasLogin() bool { return len(h.Admins)+len(h.Tokens) > 0 }

// A Ward is rostered on a schedule, or just listed on the web page.
type Ward struct {
	Name     string `yaml:"name"`
	Workbook string `yaml:"workbook"`
	Spec     string `yaml:"schedule"`
	Timezone string `yaml:"timezone"`
	Period   string `yaml:"period"`
	// Rules are the packs that all of its requests get.
	Rules Names `yaml:"rules"`
	// Effort is how long its scheduled runs keep improving, such as "2m".
	Effort string `yaml:"effort"`

	// Schedule is nil if the ward has none.
	Schedule *schedule.Schedule `yaml:"-"`
}

// An Admin signs in on the web page, by password or through a trusted proxy.
type Admin struct {
	Name         string `yaml:"name"`
	PasswordHash string `yaml:"password_hash"`
	// Wards may be ["*"] for all.
	Wards []string `yaml:"wards"`
	// Email, if any, hears of what waits or has failed in those wards.
	Email string `yaml:"email"`
}

// A Token lets a program use the API.
type Token struct {
	Name   string   `yaml:"name"`
	SHA256 string   `yaml:"sha256"`
	Wards  []string `yaml:"wards"`
}

// DefaultNATS is where the embedded server listens unless told otherwise.
const DefaultNATS = "127.0.0.1:4222"

// Off, as an address, turns a listener off.
const Off = "off"

// ClientFlags adds the flags with which any command reaches NATS.
func (c *Config) ClientFlags(flags *pflag.FlagSet) {
	flags.StringVar(&c.File, "config", "", "read settings from this YAML `file`")
	flags.StringVar(&c.NATS.URL, "nats-url", "", "use the NATS servers at this `URL`; separate several with commas")
	flags.StringVar(&c.NATS.Token, "nats-token", "", "the NATS `token`")
	flags.StringVar(&c.NATS.User, "nats-user", "", "the NATS user's `name`")
	flags.StringVar(&c.NATS.Password, "nats-password", "", "the NATS user's `password`")
	flags.StringVar(&c.NATS.Creds, "nats-creds", "", "a NATS credentials `file`")
	flags.StringVar(&c.NATS.Domain, "nats-domain", "", "the JetStream `domain`, if the store is not in the server's own")
	flags.StringVar(&c.NATS.CA, "nats-ca", "", "trust the certificate authority in this `file` for NATS")
	flags.StringVar(&c.NATS.Cert, "nats-cert", "", "the `file` with the client's TLS certificate, or the embedded server's")
	flags.StringVar(&c.NATS.Key, "nats-key", "", "the `file` with that certificate's key")
}

// SubmitFlags adds the flags of a client, and lets the daemon's own settings say
// where its embedded server is.
func (c *Config) SubmitFlags(flags *pflag.FlagSet) {
	c.ClientFlags(flags)
	daemon := pflag.NewFlagSet("", pflag.ContinueOnError)
	c.ServeFlags(daemon)
	for _, name := range []string{"data", "nats-listen"} {
		flags.AddFlag(daemon.Lookup(name))
		flags.MarkHidden(name)
	}
}

// StoreFlags adds the flags with which a command opens the store.
func (c *Config) StoreFlags(flags *pflag.FlagSet) {
	c.ClientFlags(flags)
	flags.StringVar(&c.Data, "data", "rosterd-data", "the `folder` for the embedded server's store and for out/")
	flags.IntVar(&c.Replicas, "replicas", 0, "copies of each stream (default 3 on a cluster, else 1)")
}

// ServeFlags adds every flag.
func (c *Config) ServeFlags(flags *pflag.FlagSet) {
	c.StoreFlags(flags)
	flags.StringVar(&c.NATS.Listen, "nats-listen", "", "the embedded NATS server's `address`, or off (default "+DefaultNATS+")")
	flags.StringVar(&c.HTTP.Addr, "http", "127.0.0.1:8080", "the web page's `address`, or off")
	flags.StringVar(&c.HTTP.Cert, "tls-cert", "", "serve HTTPS with the certificate in this `file`")
	flags.StringVar(&c.HTTP.Key, "tls-key", "", "the `file` with that certificate's key")
	flags.StringVar(&c.HTTP.PublicURL, "public-url", "", "the `URL` at which people reach the page, if it is behind a proxy or sends mail")
	flags.StringVar(&c.HTTP.ProxyHeader, "proxy-header", "", "the `header` in which a trusted proxy names the signed-in admin")
	flags.StringSliceVar(&c.HTTP.TrustedProxies, "trusted-proxies", nil, "the proxies' `addresses` or CIDR ranges")
	flags.IntVar(&c.HTTP.MaxUploadMB, "max-upload-mb", 20, "the largest upload")
	c.SMTP.flags(flags)
	flags.IntVar(&c.Workers, "workers", 8, "how many wards are solved at once")
	flags.IntVar(&c.MemoryMB, "memory-mb", 1536, "the memory to stay within; large requests wait for their turn")
	flags.IntVar(&c.RetentionDays, "retention-days", 0, "delete rosters, inputs, receipts and events this many days after their period ends (default: never)")
	flags.IntVar(&c.MaxQueue, "max-queue", 10_000, "how many requests may wait; more are refused")
	flags.DurationVar(&c.TimeLimit, "time-limit", 10*time.Minute, "stop a solve after this long with its best roster so far, whatever effort was asked for")
	flags.StringSliceVar(&c.Rules, "rules", nil, "add this `pack` of working-time rules to every ward, or several: "+strings.Join(roster.Packs(), ", "))
	flags.DurationVar(&c.Lease, "lease", 10*time.Second, "how long a worker may be silent before another takes its job")
	flags.StringVar(&c.LogLevel, "log-level", "info", "debug, info, warn or error")
	flags.StringVar(&c.LogFormat, "log-format", "auto", "json, text, or auto for text on a terminal")
	flags.Var(list[Ward]{&c.Wards}, "wards", "the wards, as in the file")
	flags.Var(list[Admin]{&c.HTTP.Admins}, "admins", "the admins, as in the file")
	flags.Var(list[Token]{&c.HTTP.Tokens}, "tokens", "the API tokens, as in the file")
}

// Redact hides, in a message, any credentials that the URL holds.
func (n NATS) Redact(text string) string {
	for server := range strings.SplitSeq(n.URL, ",") {
		before, _, found := strings.Cut(server, "@")
		if _, secret, hasScheme := strings.Cut(before, "://"); hasScheme {
			before = secret
		}
		if found && before != "" {
			text = strings.ReplaceAll(strings.ReplaceAll(text, before, "***"), url.PathEscape(before), "***")
		}
	}
	return text
}
