// Remembers the solutions of the last few variables, for a search that lists them all.
//
// Many branches end in the same small subproblem. Its solutions are a *good*, as a refuted one is a
// nogood. They are found once, and then copied.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "base/cache.hpp"
#include "heuristics/weighted_degree.hpp"
#include "search/bundle.hpp"

namespace tupelo {

class Goods {
 public:
  Goods(Network& network, const WeightedDegree& weights, std::span<const Role> roles)
      : network_(network), domains_(network.store.domains), weights_(weights) {
    for (Var x = 0; x < roles.size(); ++x) {
      if (roles[x] == Role::kFactor) factors_.push_back(x);
    }
  }

  // Call at a fixpoint. Returns a row for each solution below it, unless they may be many.
  std::optional<Words> find() {
    if (credit_ <= 0 || weights_.open_variables() > Bundle::kMostListed || !gather()) return {};
    describe();
    credit_ -= static_cast<std::int64_t>(key_.size() / kWordsPerNode);
    const std::uint32_t hash = hash_of(key_);
    if (const std::optional<Words> rows = cache_.find(key_, hash)) {
      credit_ += static_cast<std::int64_t>(rows->size());
      return rows;
    }
    rows_.clear();
    list(0, 0);
    cache_.keep(key_, hash, rows_);
    return rows_;
  }

  // The variables of those rows.
  std::span<const Var> open() const { return open_; }

 private:
  static constexpr std::uint64_t kMostCombinations = 1 << 10;
  static constexpr std::size_t kCacheBytes = 1 << 24;
  // It gives up once its keys and searches have cost so many more nodes than its copies have saved.
  static constexpr std::int64_t kTrialNodes = 1 << 15;
  static constexpr std::size_t kWordsPerNode = 16;

  // Lists the open variables, and returns whether they have few enough values.
  bool gather() {
    network_.store.meter.checks += domains_.count() / 8;
    open_.clear();
    std::uint64_t combinations = 1;
    for (Var x = 0; x < domains_.count(); ++x) {
      if (domains_.fixed(x)) continue;
      combinations *= domains_.size(x);
      if (!domains_.narrow(x) || combinations > kMostCombinations) return false;
      open_.push_back(x);
    }
    // The weights do not know a factor variable's constraints.
    return std::ranges::all_of(factors_, [&](Var x) { return domains_.fixed(x); });
  }

  // The key has the open variables' domains, and what is left of each constraint on them.
  void describe() {
    key_.assign(1, open_.size());
    constraints_.clear();
    for (const Var x : open_) {
      key_.insert(key_.end(), {x, domains_.word(x)});
      const std::span<const ConstraintId> own = weights_.constraints_of(x);
      constraints_.insert(constraints_.end(), own.begin(), own.end());
    }
    std::ranges::sort(constraints_);
    constraints_.erase(std::ranges::unique(constraints_).begin(), constraints_.end());
    for (const ConstraintId c : constraints_) {
      network_.store.meter.checks += network_.scope(c).size();
      const auto& [bound, key, _] = residual(c);
      if (bound.empty()) continue;
      key_.insert(key_.end(), {c, bound.size(), key.size()});
      key_.insert(key_.end(), bound.begin(), bound.end());
      key_.insert(key_.end(), key.begin(), key.end());
    }
  }

  const Residual& residual(ConstraintId c) {
    residual_.clear();
    const Propagator* propagator = network_.propagator(c);
    if (propagator != nullptr && !propagator->is_table) {
      if (propagator->entailed == 0) propagator->describe(network_.store, residual_);
    } else if (weights_.open(c) > 1) {  // a table is exact on its last variable
      for (const Var x : network_.scope(c)) residual_.bind_or_note(domains_, x);
    }
    return residual_;
  }

  // A plain search of the open variables from `place` on. `row` has the values of those before.
  void list(std::uint32_t place, Word row) {
    if (place == open_.size()) return rows_.push_back(row);
    Store& store = network_.store;
    const Var x = open_[place];
    if (domains_.fixed(x)) return list(place + 1, Bundle::with(row, place, domains_.min(x)));
    for (const Value a : Bits(domains_.word(x))) {
      ++store.meter.nodes;
      --credit_;
      store.push();
      store.domains.assign(x, a);
      if (network_.propagate()) list(place + 1, Bundle::with(row, place, a));
      store.pop();
    }
  }

  Network& network_;
  const Domains& domains_;
  const WeightedDegree& weights_;
  std::vector<Var> factors_;
  Cache cache_{kCacheBytes};
  std::int64_t credit_ = kTrialNodes;
  std::vector<Var> open_;
  std::vector<ConstraintId> constraints_;
  Residual residual_;
  std::vector<Word> key_;
  std::vector<Word> rows_;
};

}  // namespace tupelo
