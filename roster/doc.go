// Package roster defines the rostering problem, its hard rules and the
// fairness check. It does no I/O.
//
// Describe a ward in a [Problem] and pass it to [Compile], which reports every
// mistake at once or returns an [Instance]. An instance numbers doctors and
// shifts in the order of the problem, and a [Roster] lists each doctor's shifts
// by those numbers. [Instance.Judge] checks any roster from the definitions;
// the status of a [Result] comes from nowhere else.
//
// The fairness notions are those of Dror, Feldman and Segal-Halevi, "On Fair
// Division under Heterogeneous Matroid Constraints".
package roster
