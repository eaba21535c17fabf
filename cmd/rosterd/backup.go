package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/rosterd/rosterd/internal/broker"
	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
)

func backupCommand() *cobra.Command {
	var c config.Config
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write everything that the daemon has stored to one file",
		Long: `Writes the queue, every revision, the events and the doctors' links to FILE.
The daemon may be running. The file holds doctors' wishes and leave: keep it safe.`,
		Example: `  rosterd backup rosterd.backup --data /var/lib/rosterd
  rosterd backup rosterd.backup --nats-url nats://nats-1:4222`,
		Args: arguments(0, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStore(cmd, &c, true, func(s *store.Store) error {
				messages := 0
				err := publish.WriteAtomically(args[0], func(w io.Writer) (err error) {
					if f, ok := w.(*os.File); ok {
						f.Chmod(0o600) // It holds wishes, leave and links.
					}
					messages, err = s.Backup(cmd.Context(), w)
					return err
				})
				if err == nil {
					say(cmd.OutOrStdout(), "Wrote %d stored messages to %s.", messages, args[0])
				}
				return err
			})
		},
	}
	c.StoreFlags(cmd.Flags())
	return cmd
}

func restoreCommand() *cobra.Command {
	var c config.Config
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Load a backup into an empty store",
		Long: `Checks a backup and loads it into a new data folder or an empty NATS account.
Stop all daemons first. The next rosterd serve rebuilds the files under out/.`,
		Example: "  rosterd restore rosterd.backup --data /var/lib/rosterd",
		Args:    arguments(0, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			f, err := os.Open(args[0])
			if err != nil {
				return badInput{fmt.Errorf("%w; check the path", err)}
			}
			defer f.Close()
			return withStore(cmd, &c, false, func(s *store.Store) error {
				messages, err := s.Restore(cmd.Context(), f)
				if errors.Is(err, store.ErrBadBackup) || errors.Is(err, store.ErrNotEmpty) {
					return badInput{fmt.Errorf("cannot restore %s: %w", args[0], err)}
				} else if err == nil {
					say(cmd.OutOrStdout(), "Restored %d stored messages.", messages)
				}
				return err
			})
		},
	}
	c.StoreFlags(cmd.Flags())
	return cmd
}

// withStore opens the store of a cluster or of a data folder. To read, it goes
// through the daemon that has the folder, if one does.
func withStore(cmd *cobra.Command, c *config.Config, reading bool, use func(*store.Store) error) error {
	if err := c.Load(cmd.Flags()); err != nil {
		return badInput{err}
	}
	b := &broker.Broker{}
	if c.NATS.URL == "" {
		if reading && !broker.HasStore(c.Data) {
			return badInput{fmt.Errorf("%s holds no store; name the daemon's folder with --data, or its cluster with --nats-url", c.Data)}
		}
		folder, err := broker.Lock(c.Data)
		if err == nil {
			defer folder.Unlock()
			b, err = broker.Embed(folder, config.NATS{}, zerolog.Nop())
		} else if url, unknown := broker.EmbeddedURL(c.Data); reading && errors.Is(err, broker.ErrLocked) && unknown == nil {
			c.NATS.URL, c.NATS.Cert, err = url, "", nil
		}
		if err != nil {
			return err
		}
	}
	defer b.Close()
	var err error
	if b.Conn == nil {
		if b.Conn, err = broker.Connect(c.NATS, zerolog.Nop()); err != nil {
			return err
		}
	}
	s, err := store.Open(cmd.Context(), b.Conn, store.Options{Replicas: c.Replicas})
	if err != nil {
		return err
	}
	return use(s)
}
