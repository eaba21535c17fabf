package daemon

import (
	"context"
	"sync"
	"time"

	"github.com/rosterd/rosterd/internal/wards"
)

// startMail sends the wards' letters until the context ends, if mail is on.
func (d *daemon) startMail(ctx context.Context, service *wards.Service, running *sync.WaitGroup) {
	if !d.config.SMTP.On() {
		if d.config.NATS.URL == "" { // On a shared server another daemon may send.
			d.complain(ctx, service.MailOff(ctx), "", "cannot note that mail is off")
		}
		return
	}
	post := wards.NewPost(service, d.config, d.folder.Identity())
	post.Sent = d.metrics.letters.WithLabelValues("sent").Inc
	post.Failed = d.metrics.letters.WithLabelValues("failed").Inc
	running.Go(func() {
		for ok := true; ok; ok = pause(ctx, time.Second) {
			if d.mayWork() {
				post.Deliver(ctx)
			}
		}
	})
}
