// The variable heuristics that take turns with dom/wdeg, one run each. All divide by the domain.
//
// pick (Audemard et al., 2023): a failure counts for each variable whose change led to pruning.
// frba (Li et al., 2021): the share of its assignments that failed, and how lately one did.
// ca.cd (Wattez et al., 2019): a failure is shared among its constraint's open variables.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "propagation/network.hpp"
#include "search/role.hpp"

namespace tupelo {

class Rotation {
 public:
  Rotation(const Network& network, std::span<const Role> roles)
      : network_(network), domains_(network.store.domains), records_(roles.size()) {
    for (Var x = 0; x < roles.size(); ++x) {
      if (roles[x] == Role::kDecision) variables_.push_back(x);
    }
  }

  // It reads every variable at every node.
  static bool suits(const Network& network) {
    return network.store.domains.count() <= kMostVariables;
  }

  void next_order() { order_ = static_cast<Order>((order_ + 1) % kOrders); }

  void on_decision(Var x) { ++records_[x].assignments; }

  // `decided` is the variable of the decision that failed, or kNone for a refutation.
  void on_failure(Var decided) {
    ++failures_;
    for (const Var x : network_.picks()) ++records_[x].picks;
    if (decided != kNone) {
      ++records_[decided].failures;
      records_[decided].last_failure = failures_;
    }
    if (network_.failed() == kNone) return;
    const std::span<const Var> scope = network_.scope(network_.failed());
    const float open = std::ranges::count_if(scope, [&](Var x) { return !domains_.fixed(x); });
    for (const Var x : scope) {
      if (!domains_.fixed(x)) records_[x].shares += 1 / (open * domains_.size(x));
    }
  }

  // Returns kNone when it is the turn of dom/wdeg, or all the decision variables are fixed.
  Var choose(Meter& meter) const {
    if (order_ == kWdeg) return kNone;
    meter.checks += variables_.size() / 3;
    Var best = kNone;
    float best_score = 0;
    for (const Var x : variables_) {
      if (domains_.fixed(x)) continue;
      const float score = weight(records_[x]) / static_cast<float>(domains_.size(x));
      best = score > best_score ? x : best;
      best_score = std::max(score, best_score);
    }
    return best;
  }

 private:
  enum Order : std::uint8_t { kWdeg, kPick, kFrba, kCacd, kOrders };
  static constexpr std::uint32_t kMostVariables = 4000;

  struct Record {
    float picks = 1;
    float shares = 0.01F;
    float assignments = 1;
    float failures = 0.5F;
    std::uint64_t last_failure = 0;
  };

  float weight(const Record& of) const {
    if (order_ != kFrba) return order_ == kPick ? of.picks : of.shares;
    return of.failures / of.assignments + 1 / static_cast<float>(failures_ - of.last_failure + 1);
  }

  const Network& network_;
  const Domains& domains_;
  std::vector<Var> variables_;
  std::vector<Record> records_;
  std::uint64_t failures_ = 0;
  Order order_ = kWdeg;
};

}  // namespace tupelo
