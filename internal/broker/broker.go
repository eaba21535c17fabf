// Package broker gets a NATS connection: to a server that it embeds, or to a
// cluster. It also owns the lock on the data folder.
package broker

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/config"
)

// ErrLocked means that another process has the data folder.
var ErrLocked = errors.New("another rosterd is using it")

// A Folder is a data folder that this process has to itself. The NATS server
// does not lock its store, and two servers in one lose messages.
type Folder struct {
	Path string
	lock *flock.Flock
}

// Lock creates and locks a data folder.
func Lock(path string) (*Folder, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		err = os.MkdirAll(path, 0o750)
	}
	f, locked := &Folder{path, flock.New(filepath.Join(path, "lock"))}, false
	if err == nil {
		locked, err = f.lock.TryLock()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the data folder: %w; choose another with --data", err)
	} else if !locked {
		return nil, fmt.Errorf("the data folder %s is locked: %w; stop that one, or choose another with --data", path, ErrLocked)
	}
	return f, nil
}

// Unlock gives the folder up.
func (f *Folder) Unlock() { f.lock.Unlock() }

// Identity names the process that has the folder. It survives a restart, so a
// restarted worker can take up its own job without waiting.
func (f *Folder) Identity() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("%s-%.4x", host, sha256.Sum256([]byte(f.Path)))
}

const urlFile = "nats.url"

// EmbeddedURL returns where the daemon that has a data folder last listened.
func EmbeddedURL(path string) (string, error) {
	url, err := os.ReadFile(filepath.Join(path, urlFile))
	return string(url), err
}

// HasStore reports whether an embedded server has ever used a data folder.
func HasStore(path string) bool {
	_, err := os.Stat(filepath.Join(path, server.JetStreamStoreDir))
	return err == nil
}

// A Broker is a connection, and the embedded server if there is one.
type Broker struct {
	Conn *nats.Conn
	// URL is where clients reach the embedded server, or "".
	URL    string
	server *server.Server
}

// Embed starts a server with JetStream in the folder. With no address to
// listen on, only this process can reach it.
func Embed(f *Folder, settings config.NATS, log zerolog.Logger) (*Broker, error) {
	options := &server.Options{ServerName: "rosterd", JetStream: true, StoreDir: f.Path, SyncAlways: true, NoSigs: true,
		DontListen: settings.Listen == "", Authorization: settings.Token, Username: settings.User, Password: settings.Password}
	if settings.Listen != "" {
		host, port, _ := net.SplitHostPort(settings.Listen)
		if options.Host = host; port == "0" {
			port = "-1" // The server's way to ask for a free one.
		}
		options.Port, _ = strconv.Atoi(port)
	}
	if settings.Cert != "" && settings.Listen != "" {
		var err error
		options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: settings.Cert, KeyFile: settings.Key})
		if options.TLSTimeout = 5; err != nil {
			return nil, fmt.Errorf("nats-cert and nats-key: %w", err)
		}
	}
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	logger := &serverLog{log.With().Str("part", "nats").Logger(), make(chan string, 1)}
	s.SetLogger(logger, false, false)
	s.Start()
	b := &Broker{server: s}
	for began := time.Now(); err == nil && !s.ReadyForConnections(10*time.Millisecond); {
		select {
		case cause := <-logger.fatal:
			err = fmt.Errorf("the embedded NATS server cannot start: %s; check --nats-listen and --data", cause)
		default:
			if time.Since(began) > 5*time.Minute {
				err = errors.New("the embedded NATS server did not start within five minutes; check the data folder's disk")
			}
		}
	}
	if err == nil {
		b.Conn, err = Connect(config.NATS{Token: settings.Token, User: settings.User, Password: settings.Password}, log, nats.InProcessServer(s))
	}
	if os.Remove(filepath.Join(f.Path, urlFile)); err == nil && settings.Listen != "" {
		b.URL = s.ClientURL()
		err = os.WriteFile(filepath.Join(f.Path, urlFile), []byte(b.URL), 0o600)
	}
	if err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// Join connects to the servers of settings.URL, and keeps trying for ever.
func Join(f *Folder, settings config.NATS, log zerolog.Logger) (*Broker, error) {
	os.Remove(filepath.Join(f.Path, urlFile))
	conn, err := Connect(settings, log, nats.RetryOnFailedConnect(true), nats.IgnoreAuthErrorAbort())
	return &Broker{Conn: conn}, err
}

// Connect makes a client connection that reconnects for ever.
func Connect(settings config.NATS, log zerolog.Logger, more ...nats.Option) (*nats.Conn, error) {
	options := append(more, nats.Name("rosterd"), nats.MaxReconnects(-1), nats.ReconnectWait(500*time.Millisecond),
		nats.PingInterval(5*time.Second), nats.MaxPingsOutstanding(3),
		// Nothing waits in a buffer while the link is down: the caller is told, and retries.
		nats.ReconnectBufSize(-1),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				log.Warn().Err(err).Msg("lost NATS, reconnecting")
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { log.Info().Msg("connected to NATS") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn().Err(err).Msg("NATS reported an error") }))
	if settings.Creds != "" {
		options = append(options, nats.UserCredentials(settings.Creds))
	}
	if settings.Token != "" {
		options = append(options, nats.Token(settings.Token))
	}
	if settings.User != "" {
		options = append(options, nats.UserInfo(settings.User, settings.Password))
	}
	if settings.CA != "" {
		options = append(options, nats.RootCAs(settings.CA))
	}
	if settings.Cert != "" {
		options = append(options, nats.ClientCert(settings.Cert, settings.Key))
	}
	conn, err := nats.Connect(settings.URL, options...)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to NATS: %s; check that rosterd serve runs, and --nats-url and its credentials", settings.Redact(err.Error()))
	}
	return conn, nil
}

// Close ends the connection and the embedded server.
func (b *Broker) Close() {
	if b.Conn != nil {
		b.Conn.Close()
	}
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
	}
}

// serverLog implements server.Logger. A fatal error ends start-up, not the process.
type serverLog struct {
	log   zerolog.Logger
	fatal chan string
}

func (l *serverLog) Noticef(format string, v ...any) { l.log.Debug().Msgf(format, v...) }
func (l *serverLog) Warnf(format string, v ...any)   { l.log.Warn().Msgf(format, v...) }
func (l *serverLog) Errorf(format string, v ...any)  { l.log.Error().Msgf(format, v...) }
func (l *serverLog) Debugf(string, ...any)           {}
func (l *serverLog) Tracef(string, ...any)           {}

func (l *serverLog) Fatalf(format string, v ...any) {
	l.log.Error().Msgf(format, v...)
	select {
	case l.fatal <- fmt.Sprintf(format, v...):
	default:
	}
}
