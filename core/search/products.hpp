// Sees when all combinations of the values left are solutions, so that a search which lists them
// need not visit each.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "heuristics/weighted_degree.hpp"
#include "search/bundle.hpp"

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

  // Call at a fixpoint, with the variable that would be branched on. Returns the domains if they
  // make a product of at most `room` solutions.
  std::optional<Bundle> find(Var chosen, const WeightedDegree& weights, std::uint32_t room) {
    --surplus_;
    if (domains_.size(chosen) > room || !loose(chosen, weights)) return {};
    open_.clear();
    std::uint64_t solutions = 1;
    for (Var x = 0; x < domains_.count(); ++x) {
      if (domains_.fixed(x)) continue;
      solutions *= domains_.size(x);
      if (solutions > room || !loose(x, weights)) return {};
      open_.push_back(x);
    }
    surplus_ += static_cast<std::int64_t>(solutions);
    return Bundle{open_, std::nullopt};
  }

  // Whether products have given about a solution for each node, which nothing else would better.
  bool suffice() const { return surplus_ > 0; }

  // Whether to halve a long domain until it fits. Each single value would cost a pass over it.
  bool halves(Var chosen, const WeightedDegree& weights) const {
    return !domains_.narrow(chosen) && loose(chosen, weights);
  }

 private:
  static constexpr std::int64_t kTrialNodes = 64;

  bool loose(Var x, const WeightedDegree& weights) const {
    return exact_[x] != 0 && weights.isolated(x);
  }

  const Domains& domains_;
  std::vector<std::uint8_t> exact_;
  std::vector<Var> open_;
  std::int64_t surplus_ = kTrialNodes;
};

}  // namespace tupelo
