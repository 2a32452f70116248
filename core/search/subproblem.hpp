// A part of the search space, in a form that another thread or machine can take over.
#pragma once

#include <algorithm>
#include <vector>

#include "search/decision.hpp"

namespace tupelo {

using Nogood = std::vector<Assignment>;

struct Subproblem {
  double share = 1;  // of the whole space, by estimate
  std::vector<Decision> conditions;
  std::vector<Nogood> nogoods;  // what is known to be fruitless within it

  // Returns false if the conditions plainly cannot hold.
  bool impose(Domains& domains) const {
    return std::ranges::all_of(conditions, [&](Decision each) { return each.take(domains); });
  }

  // Keeps the side where `decision` holds, and returns the other.
  Subproblem divide(Decision decision) {
    Subproblem other = *this;
    other.conditions.push_back(decision.opposite());
    conditions.push_back(decision);
    return other;
  }
};

}  // namespace tupelo
