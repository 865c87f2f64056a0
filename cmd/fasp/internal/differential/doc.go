// Package differential has only tests. They solve seeded random programs in
// every way that fasp can, and compare the models with those of a brute-force
// evaluator, of the paper's translation, and of clingo.
//
// The flag -programs sets how many programs each test takes, and -first the
// first seed. The build tag faspcheck adds invariant checks, and makes
// restarts, deletion and every simplification happen every few conflicts.
package differential
