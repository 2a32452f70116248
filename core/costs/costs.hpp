// The propagator that moves costs, and what it is made from. factor.hpp has the idea.
#pragma once

#include <memory>
#include <vector>

#include "arithmetic/literal.hpp"
#include "base/matrix.hpp"
#include "costs/factor.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

// coding/formulas/primitives.py has the same record, as CostBound.
struct CostNetwork {
  struct Table {
    Columns rows;  // allowed ones, with no wildcard
    std::span<const Var> scope;
  };
  struct Sum {
    std::vector<std::pair<Integer, Literal>> terms;  // with positive weights
    Integer lower;
    Integer upper;
  };

  // The objective times `sign` is at least `offset`, plus the unary costs over `scale`.
  Var objective;
  Integer sign;
  Integer offset;
  Cost scale;
  std::vector<Var> variables;   // bitsets, with all those of the tables and sums among them
  std::span<const Cost> costs;  // of each variable's values in turn
  std::vector<Table> tables;
  std::vector<Sum> sums;
};

std::unique_ptr<Propagator> make_cost_bound(const CostNetwork& network, const Domains& domains);

}  // namespace tupelo
