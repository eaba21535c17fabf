package daemon

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
)

// metrics counts this process's work, and reads the rest from the store at each
// scrape, so that all workers report the same.
type metrics struct {
	registry *prometheus.Registry
	outcomes *prometheus.CounterVec
	letters  *prometheus.CounterVec
	solving  prometheus.Histogram
	service  func() *wards.Service
	// findings are those of the last check of the store.
	findings atomic.Pointer[[]store.Finding]
}

var (
	storeUp       = prometheus.NewDesc("rosterd_store_up", "1 if JetStream answered this scrape.", nil, nil)
	storeDamage   = prometheus.NewDesc("rosterd_store_findings", "What the last check of the store found lost or unreadable.", nil, nil)
	queueDepth    = prometheus.NewDesc("rosterd_queue_depth", "Requests that wait or are being solved.", nil, nil)
	mailWaiting   = prometheus.NewDesc("rosterd_mail_waiting", "Letters in the queue.", nil, nil)
	lastScheduled = prometheus.NewDesc("rosterd_schedule_last_success_timestamp_seconds", "When a scheduled run last made a roster, or 0.", []string{"ward"}, nil)
)

func newMetrics(version string, service func() *wards.Service) *metrics {
	m := &metrics{registry: prometheus.NewRegistry(), service: service,
		outcomes: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "rosterd_requests_total", Help: "Requests that this process ended, by outcome."}, []string{"outcome"}),
		letters:  prometheus.NewCounterVec(prometheus.CounterOpts{Name: "rosterd_mail_letters_total", Help: "Letters that this process sent, or that failed for good."}, []string{"outcome"}),
		solving: prometheus.NewHistogram(prometheus.HistogramOpts{Name: "rosterd_solve_duration_seconds", Help: "Time to read, solve and check a request.",
			Buckets: prometheus.ExponentialBuckets(0.01, 3, 11)})}
	m.findings.Store(&[]store.Finding{})
	build := prometheus.NewGauge(prometheus.GaugeOpts{Name: "rosterd_build_info", Help: "Always 1.", ConstLabels: prometheus.Labels{"version": version}})
	build.Set(1)
	for _, outcome := range []publish.Outcome{publish.Published, publish.Review, publish.Rejected} {
		m.outcomes.WithLabelValues(string(outcome))
	}
	m.registry.MustRegister(m.outcomes, m.letters, m.solving, build, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// handlerFor serves the metrics to a caller who may see only some wards.
func (m *metrics) handlerFor(may func(ward string) bool) http.Handler {
	stored := prometheus.NewRegistry()
	stored.MustRegister(storeMetrics{m.service(), *m.findings.Load(), may})
	return promhttp.HandlerFor(prometheus.Gatherers{m.registry, stored}, promhttp.HandlerOpts{})
}

func (m *metrics) observe(outcome publish.Outcome, solving time.Duration) {
	m.outcomes.WithLabelValues(string(outcome)).Inc()
	if solving > 0 {
		m.solving.Observe(solving.Seconds())
	}
}

// storeMetrics reads the store for one scrape.
type storeMetrics struct {
	service  *wards.Service
	findings []store.Finding
	may      func(ward string) bool
}

// Describe implements prometheus.Collector.
func (storeMetrics) Describe(to chan<- *prometheus.Desc) {
	to <- storeUp
	to <- storeDamage
	to <- queueDepth
	to <- mailWaiting
	to <- lastScheduled
}

// Collect implements prometheus.Collector.
func (m storeMetrics) Collect(to chan<- prometheus.Metric) {
	up := 0.0
	defer func() { to <- prometheus.MustNewConstMetric(storeUp, prometheus.GaugeValue, up) }()
	damage := 0
	for _, f := range m.findings {
		if f.Ward == "" || m.may(f.Ward) {
			damage++
		}
	}
	to <- prometheus.MustNewConstMetric(storeDamage, prometheus.GaugeValue, float64(damage))
	service := m.service
	if service == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	queues, err := service.Store.Queues(ctx)
	if err != nil {
		return
	}
	up = 1
	var depth uint64
	for ward, waiting := range queues {
		if m.may(ward) {
			depth += waiting
		}
	}
	to <- prometheus.MustNewConstMetric(queueDepth, prometheus.GaugeValue, float64(depth))
	if service.Mailing {
		to <- prometheus.MustNewConstMetric(mailWaiting, prometheus.GaugeValue, float64(service.LettersWaiting(ctx, m.may)))
	}
	scheduled, _ := service.Scheduled(ctx) // What cannot be read is left out.
	for _, ward := range scheduled {
		if !m.may(ward) {
			continue
		}
		if record, err := store.WardKey(ward).Get(ctx, service.Store); err == nil {
			to <- prometheus.MustNewConstMetric(lastScheduled, prometheus.GaugeValue, float64(max(0, record.Value.LastScheduled.Unix())), ward)
		}
	}
}
