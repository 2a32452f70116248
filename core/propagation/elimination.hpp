// Refutes linear inequalities over the integers, by adding them up so that variables cancel.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/meter.hpp"
#include "state/integers.hpp"

namespace tupelo {

// Holds a product of two of a problem's integers.
using LongInteger = __int128;

// The weighted variables add up to at most `bound`. A variable may stand more than once.
struct Inequality {
  std::vector<std::pair<Var, Integer>> terms;
  LongInteger bound;
};

// In at least one of the cases, all the inequalities hold.
using Cases = std::vector<std::vector<Inequality>>;

// Returns the positions of some premises that no integers satisfy together, if it finds any.
// It takes its steps from `budget`, and gives up when there are none left.
std::optional<std::vector<std::uint32_t>> refute(std::span<const Cases> premises,
                                                 std::int64_t& budget, Meter& meter);

}  // namespace tupelo
