package allocate_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// timeSolve times allocation and the check. Validating and indexing the input,
// which comes before, is reported beside it as compile-ms.
func timeSolve(b *testing.B, name string, problem func() *roster.Problem) {
	b.Run(name, func(b *testing.B) {
		p := problem()
		var res *roster.Result
		var compiling time.Duration
		for b.Loop() {
			b.StopTimer()
			began := time.Now()
			in := wardtest.Compile(b, p)
			compiling += time.Since(began)
			b.StartTimer()
			res, _ = allocate.Solve(b.Context(), in, allocate.Options{})
		}
		b.ReportMetric(compiling.Seconds()*1000/float64(b.N), "compile-ms")
		if res == nil || res.Status != roster.Fair {
			b.Fatalf("the roster is not fair: %+v", res)
		}
		b.ReportMetric(res.Welfare.Float(), "welfare")
		b.ReportMetric(float64(res.OffShare), "off-share")
	})
}

func BenchmarkAlgorithms(b *testing.B) {
	run := func(algorithm roster.Algorithm, s wardtest.Setting) {
		timeSolve(b, fmt.Sprintf("%s/%dx%d", algorithm, s.Doctors, s.Shifts), func() *roster.Problem {
			p := s.Problem(1)
			p.Algorithm = algorithm
			return p
		})
	}
	for _, th := range theorems {
		s := th.setting
		if s.Doctors == 0 {
			s.Doctors = 100
		}
		if s.Categories == 0 {
			s.Categories = 5
		}
		if s.Top > 1 {
			s.Top = 100
		}
		for _, s.Shifts = range []int{1000, 10_000} {
			run(th.algorithm, s)
		}
	}
	run(roster.IdenticalValuations, wardtest.Setting{Doctors: 1000, Shifts: 100_000, Categories: 5, Top: 100, Identical: true})
}

func BenchmarkWards(b *testing.B) {
	quarter := roster.Period{From: wardtest.March.From, To: wardtest.March.From + 91}
	for _, size := range []struct {
		doctors int
		period  roster.Period
	}{{24, wardtest.March}, {40, wardtest.March}, {400, wardtest.March}, {100, quarter}, {200, quarter}, {1000, quarter}} {
		timeSolve(b, fmt.Sprintf("%dx%d", size.doctors, size.period.Days()), func() *roster.Problem { return wardtest.Ward(size.doctors, size.period, 1) })
	}
	timeSolve(b, "referees", func() *roster.Problem { return wardtest.Referees(200, 600, 1) })
	timeSolve(b, "sick-leave", func() *roster.Problem {
		p := wardtest.Ward(40, wardtest.March, 1)
		_, published, _ := solve(b, p)
		again, _ := sickLeave(p, published, 2)
		return again
	})
}
