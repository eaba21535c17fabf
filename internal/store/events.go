package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/rosterd/rosterd/publish"
)

// Announce publishes an event exactly once, however many workers try and
// however late. A ward has one pending event at a time, so it is out if and
// only if it is the last on its subject. Pending is asked after that last event
// has been read, and the write succeeds only if nothing has been added since.
func (s *Store) Announce(ctx context.Context, outcome publish.Outcome, event publish.Event, pending func() (bool, error)) error {
	subject := EventPrefix + event.Data.Ward + "." + string(outcome)
	latest, err := last(ctx, s.events, subject)
	var after uint64
	if err != nil || latest != nil && latest.Header.Get(jetstream.MsgIDHeader) == event.ID {
		return err
	} else if latest != nil {
		after = latest.Sequence
	}
	if still, err := pending(); err != nil || !still {
		return err
	}
	data, err := json.Marshal(event)
	if !s.Fits(len(data)) {
		event.Data.Result = nil
		data, err = json.Marshal(event)
	}
	if err == nil {
		header := nats.Header{jetstream.MsgIDHeader: {event.ID}, "Content-Type": {"application/cloudevents+json"}}
		_, err = s.publishAfter(ctx, &nats.Msg{Subject: subject, Header: header, Data: data}, after)
	}
	return err
}

// Await returns the event that ended a request: the first with its id and input.
// It looks through the ward's earlier events too, since a request that is sent
// again gets no second one.
func (c *Client) Await(ctx context.Context, ward, id, digest string) (publish.Event, error) {
	consumer, err := c.js.OrderedConsumer(ctx, EventStream, jetstream.OrderedConsumerConfig{FilterSubjects: []string{EventPrefix + ward + ".*"}})
	if err != nil {
		return publish.Event{}, err
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessages(16))
	if err != nil {
		return publish.Event{}, err
	}
	defer messages.Stop()
	for {
		msg, err := messages.Next(jetstream.NextContext(ctx))
		if ctx.Err() != nil {
			return publish.Event{}, ctx.Err()
		} else if err != nil {
			return publish.Event{}, fmt.Errorf("reading events: %w", err)
		}
		var event publish.Event
		if json.Unmarshal(msg.Data(), &event) == nil && event.Data.RequestID == id && (event.Data.InputSHA256 == digest || event.Data.InputSHA256 == "") {
			return event, nil
		}
	}
}
