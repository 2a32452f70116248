// A variable heuristic for table problems: branch where tables have few rows left and often fail.
//
// It is dom/wdeg with each weight divided by its table's live rows, which tells a tight table from
// a loose one at once. The square roots were found by trial, on crosswords and on random tables:
// they keep any one table, and the size of the domain, from deciding alone.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "heuristics/weighted_degree.hpp"

namespace tupelo {

class ThinTables {
 public:
  ThinTables(const Network& network, const WeightedDegree& weights)
      : network_(network),
        weights_(weights),
        scores_(network.constraints()),
        tables_(network.constraints()) {
    for (const auto& propagator : network.propagators()) tables_[propagator->id] = propagator.get();
  }

  // It reads every constraint at every node, and needs most of them to count their rows.
  static bool suits(const Network& network) {
    std::size_t cells = 0;
    for (const auto& propagator : network.propagators()) cells += propagator->scope.size();
    return network.mostly_tables() && 2 * network.propagators().size() > network.constraints() &&
           cells <= kMostCells;
  }

  // The weights must have caught up with the domains. Returns kNone if no table has a say.
  Var choose() {
    const Domains& domains = network_.store.domains;
    for (ConstraintId c = 0; c < scores_.size(); ++c) {
      scores_[c] = weights_.open(c) > 1 ? weights_.weight(c) / rows(c) : 0;
    }
    for (float& score : scores_)
      score = std::sqrt(score);  // apart, so that it takes several at once
    Var best = kNone;
    float best_score = 0;
    for (Var x = 0; x < domains.count(); ++x) {
      if (domains.fixed(x)) continue;
      float sum = 0;
      for (const ConstraintId c : weights_.constraints_of(x)) sum += scores_[c];
      const float score = sum * sum * weights_.boost(x) / static_cast<float>(domains.size(x));
      best = score > best_score ? x : best;
      best_score = std::max(score, best_score);
    }
    return best;
  }

 private:
  static constexpr std::size_t kMostCells = 4000;

  // The others do not count, so take them as binary, with half of their pairs allowed.
  float rows(ConstraintId c) const {
    const Domains& domains = network_.store.domains;
    const float live = tables_[c] == nullptr ? 0 : tables_[c]->live_rows(domains);
    if (live > 0) return live;
    const std::span<const Var> scope = network_.scope(c);
    return 0.5F * static_cast<float>(domains.size(scope[0])) * domains.size(scope.back());
  }

  const Network& network_;
  const WeightedDegree& weights_;
  std::vector<float> scores_;
  std::vector<const Propagator*> tables_;
};

}  // namespace tupelo
