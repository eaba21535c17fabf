package view

import "slices"

// Alongside returns the shifts that overlap one of a doctor's, each with the
// colleagues who work it. The doctor's own comes first, and none is empty.
func (r *Report) Alongside(d, own int) (duties []Duty) {
	from, to := r.Instance.Span(own)
	shifts := []int{own}
	for s := range r.Instance.Shifts() {
		start, end := r.Instance.Span(s)
		if s != own && start.Before(to) && from.Before(end) {
			shifts = append(shifts, s)
		}
	}
	for _, s := range shifts {
		duty := r.duty(s)
		if k := slices.Index(r.holders[s], d); k >= 0 {
			duty.Doctors = slices.Delete(duty.Doctors, k, k+1)
		}
		if len(duty.Doctors) > 0 {
			duties = append(duties, duty)
		}
	}
	return duties
}
