// The cheapest solutions in a circuit, where each value of each variable has a cost.
//
// A sum takes the least of its children and a product adds them up, so one pass from the leaves
// gives the least total. A pass back down gives it for every value at once (Darwiche, 2003).
#pragma once

#include <limits>

#include "counting/circuit.hpp"

namespace tupelo::counting {

using Total = std::int64_t;

// The total where there is no solution.
inline constexpr Total kNoTotal = std::numeric_limits<Total>::max();

// The costs of all values, variable by variable. No total may overflow.
struct ValueCosts {
  std::span<const Total> costs;
  std::span<const std::uint32_t> starts;

  Total of(Var x, std::int32_t value) const { return costs[starts[x] + value]; }
};

// Borrows its arguments.
class LeastTotals {
 public:
  LeastTotals(const Circuit& circuit, Circuit::Choices choices, ValueCosts costs);

  Total total() const { return below_.back(); }

  // A solution that has that total, if there is one.
  std::vector<std::int32_t> solution() const;

  // For each value, laid out as the costs are, the least total with it and the other choices.
  std::vector<Total> with_each() const;

 private:
  using Node = Circuit::Node;

  std::int32_t cheapest(const Circuit::Leaf& leaf) const;

  const Circuit& circuit_;
  Circuit::Choices choices_;
  ValueCosts costs_;
  std::vector<Total> below_;  // the least total of each node's own variables
};

}  // namespace tupelo::counting
