// Rewrites the clauses so that they bind fewer variables. No count changes.
#pragma once

#include "counting/clause.hpp"
#include "propagation/network.hpp"

namespace tupelo::counting {

// The network must be at a fixpoint, and its first `originals` variables must determine the others.
// It is left with the domains that the clauses allow, which they then state, too. `effort` is the
// most checks to spend on probing. Returns false if there is no solution.
bool simplify(std::vector<Clause>& clauses, Network& network, Var originals, std::uint64_t effort);

}  // namespace tupelo::counting
