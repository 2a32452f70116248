// Sees when all combinations of the values left are solutions, so that a search which lists them
// need not visit each.
#pragma once

#include <span>
#include <vector>

#include "heuristics/weighted_degree.hpp"

namespace tupelo {

class Products {
 public:
  Products(const Network& network, std::span<const Role> roles)
      : domains_(network.store.domains), exact_(roles.size()) {
    for (Var x = 0; x < roles.size(); ++x) {
      exact_[x] = roles[x] != Role::kFactor && !domains_.interval(x) ? 1 : 0;
    }
    // Bit matrices and nogoods, which have no propagator, are exact on their last variable.
    for (const auto& propagator : network.propagators()) {
      if (propagator->is_table || propagator->exact_on_last) continue;
      for (const Var x : propagator->scope) exact_[x] = 0;
    }
  }

  // The most solutions that a product may have.
  std::uint32_t room = 1;

  // Call at a fixpoint, with the variable that would be branched on. Returns whether the domains
  // make a product, whose variables `open` then lists.
  bool find(Var chosen, const WeightedDegree& weights) {
    if (domains_.size(chosen) > room || !loose(chosen, weights)) return false;
    std::uint64_t solutions = 1;
    for (Var x = 0; x < domains_.count(); ++x) {
      if (domains_.fixed(x)) continue;
      solutions *= domains_.size(x);
      if (solutions > room || !loose(x, weights)) {
        open.clear();
        return false;
      }
      open.push_back(x);
    }
    return true;
  }

  // Whether to halve a long domain until it fits. Each single value would cost a pass over it.
  bool halves(Var chosen, const WeightedDegree& weights) const {
    return room > 1 && !domains_.narrow(chosen) && loose(chosen, weights);
  }

  std::vector<Var> open;

 private:
  bool loose(Var x, const WeightedDegree& weights) const {
    return exact_[x] != 0 && weights.isolated(x);
  }

  const Domains& domains_;
  std::vector<std::uint8_t> exact_;
};

}  // namespace tupelo
