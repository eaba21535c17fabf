package job_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
)

func ExampleSolve() {
	problem := `{
		"doctors": [{"id": "a", "caps": {"night": 1}}, {"id": "b", "values": {"tue": 5}}],
		"shifts": [{"id": "mon", "category": "night"}, {"id": "tue", "category": "night"}]
	}`
	report, err := job.Solve(context.Background(), []byte(problem), job.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Result.Status, "by", report.Result.Basis)
	for _, a := range report.Result.Assignments {
		fmt.Println(a.Shift, a.Doctor)
	}
	// Output:
	// fair by theorem
	// mon a
	// tue b
}

func ExampleJob() {
	out, err := os.MkdirTemp("", "rosters")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)

	done := make(chan string, 1)
	monthly := job.Job{
		Input:  "../configs/example.xlsx",
		OutDir: out,
		// With Period: job.NextMonth, each run would be for the coming month.
		Done: func(report *publish.Report, path string, err error) {
			if err != nil {
				log.Fatal(err)
			}
			done <- fmt.Sprint(filepath.Base(path), " is ", report.Result.Status)
		},
	}

	// A real program would add it with the spec "0 6 20 * *".
	scheduler := cron.New(cron.WithChain(cron.SkipIfStillRunning(cron.DiscardLogger)))
	scheduler.Schedule(cron.Every(time.Second), monthly)
	scheduler.Start()
	fmt.Println(<-done)
	<-scheduler.Stop().Done()
	// Output: 2027-03-01.xlsx is fair
}
