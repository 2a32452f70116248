// How the search by components chooses a component's variable.
#pragma once

#include <cstdint>
#include <span>

namespace tupelo::counting {

// Two orders take turns, and share the cache. One follows the ranks, under which the problem falls
// apart early and the same components recur. The other takes the variable in most active clauses
// for its size, which wins where propagation settles more than any tree could foresee.
// A mixture of the two in one score does worse than either.
struct Order {
  std::span<const std::uint32_t> ranks;  // a permutation; the lowest goes first
  double degree_share;                   // of the work, from 0 to 1
};

}  // namespace tupelo::counting
