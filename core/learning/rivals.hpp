// Conditions of which at most one can hold, found by propagating each in turn.
//
// A clique of k such terms of a cost is worth k - 1 cores at once (Ignatiev et al., 2019).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "learning/learner.hpp"

namespace tupelo {

class Rivals {
 public:
  // Each condition is a bound. Only so many are tried as the work allows.
  Rivals(Learner& learner, const Domains& domains, std::span<const Decision> conditions)
      : count_(std::min(conditions.size(), kMostConditions)), clashes_(count_ * count_) {
    const std::uint64_t limit = learner.checks() + kMostChecks;
    for (std::size_t i = 0; i < count_ && learner.checks() < limit; ++i) {
      if (!learner.probe(conditions[i])) continue;
      for (std::size_t j = 0; j < count_; ++j) {
        const auto [x, kind, value] = conditions[j];
        if (kind == Decision::Kind::kAtMost ? domains.low(x) > value : domains.high(x) < value) {
          clashes_[i * count_ + j] = clashes_[j * count_ + i] = true;
        }
      }
    }
  }

  std::size_t count() const { return count_; }

  // Grows a clique from one condition, each time by the candidate that leaves the most others.
  std::vector<std::size_t> clique(std::size_t first, std::vector<std::size_t> candidates) const {
    std::vector<std::size_t> members{first};
    while (true) {
      std::erase_if(candidates, [&](std::size_t j) { return !clash(members.back(), j); });
      if (candidates.empty()) return members;
      const auto degree = [&](std::size_t i) {
        return std::ranges::count_if(candidates, [&](std::size_t j) { return clash(i, j); });
      };
      members.push_back(std::ranges::max(
          std::span(candidates).first(std::min(candidates.size(), kMostCompared)), {}, degree));
    }
  }

 private:
  static constexpr std::size_t kMostConditions = 2000;
  static constexpr std::size_t kMostCompared = 32;
  static constexpr std::uint64_t kMostChecks = 5'000'000;

  bool clash(std::size_t i, std::size_t j) const { return clashes_[i * count_ + j]; }

  std::size_t count_;
  std::vector<bool> clashes_;
};

}  // namespace tupelo
