// A value heuristic for tables: first the value that leaves the most rows (after Geelen, 1992).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "propagation/network.hpp"

namespace tupelo {

class Promise {
 public:
  explicit Promise(Network& network) : network_(network) {}

  // Returns kNone if it has no say, or has used up its share of the work.
  Value choose(Var x) {
    Store& store = network_.store;
    const bool affordable = spent_ < kFreeChecks + store.meter.checks / kChecksPerCount;
    if (!store.domains.narrow(x) || (!affordable && store.depth() > kAlwaysAbove)) return kNone;
    const Word domain = store.domains.word(x);
    std::array<double, kWordBits> promise;
    bool informed = false;
    for (const Propagator* table : network_.watchers(x)) {
      const auto position = std::ranges::find(table->scope, x) - table->scope.begin();
      const std::uint64_t work = table->count_values(store.domains, position, counts_.data());
      spent_ += work + kOverhead;
      if (work == 0) continue;
      if (!std::exchange(informed, true)) promise.fill(1);
      const float most = std::ranges::max(counts_) + 1;
      for (const Value a : Bits(domain)) promise[a] *= (counts_[a] + kWildcards) / most;
      counts_.fill(0);
    }
    if (!informed) return kNone;
    Value best = first_bit(domain);
    for (const Value a : Bits(domain)) best = promise[a] > promise[best] ? a : best;
    return best;
  }

 private:
  // The order of values cannot shorten a refutation, so a long search spends little on it...
  static constexpr std::uint64_t kFreeChecks = 3'000'000;
  static constexpr std::uint64_t kChecksPerCount = 32;
  // ...except at the top, where a wrong turn costs most.
  static constexpr std::uint32_t kAlwaysAbove = 1;
  static constexpr std::uint64_t kOverhead = 16;
  // Wildcards are not counted, so a value with no row of its own may still have a support.
  static constexpr float kWildcards = 0.25F;

  Network& network_;
  std::array<float, kWordBits> counts_{};  // all 0 between tables
  std::uint64_t spent_ = 0;
};

}  // namespace tupelo
