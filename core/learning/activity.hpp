// The learner's variable heuristic: branch where recent conflicts were many and values are few.
//
// It is VSIDS (Moskewicz et al., 2001), with each activity divided by the size of the domain.
#pragma once

#include <algorithm>
#include <vector>

#include "base/random.hpp"
#include "heuristics/ranking.hpp"
#include "propagation/network.hpp"

namespace tupelo {

class Activity {
 public:
  Activity(const Network& network, Random& random)
      : domains_(network.store.domains),
        activities_(domains_.count(), 1),
        ranking_(domains_.count()) {
    for (ConstraintId c = 0; c < network.constraints(); ++c) {
      for (const Var x : network.scope(c)) ++activities_[x];
    }
    for (float& each : activities_) each *= kUntried * (1 + kJitter * random.fraction());
  }

  void touch(Var x) { ranking_.touch(x); }

  void bump(Var x) {
    activities_[x] += bump_;
    ranking_.touch(x);
  }

  // Older conflicts count for less, since each bump is larger than the one before.
  void decay() {
    bump_ /= kDecay;
    if (bump_ < kLargestBump) return;
    for (float& each : activities_) each = std::max(each / kLargestBump, kLeast);
    bump_ /= kLargestBump;
    ranking_.touch_all();
  }

  // The variable to branch on, or kNone if all are fixed.
  Var choose() {
    const std::uint32_t* sizes = domains_.sizes().data();
    return ranking_.best([sizes, activities = activities_.data()](Var x) {
      return sizes[x] > 1 ? activities[x] /
                                static_cast<float>(std::min<std::uint32_t>(sizes[x], kLargestSize))
                          : 0;
    });
  }

 private:
  static constexpr float kDecay = 0.95F;
  static constexpr std::uint32_t kLargestSize = 256;  // or a long interval would never be chosen
  static constexpr double kJitter = 0.01;
  static constexpr double kUntried = 1e-3;
  static constexpr float kLargestBump = 1e10F;
  static constexpr float kLeast = 1e-25F;

  const Domains& domains_;
  std::vector<float> activities_;
  Ranking ranking_;
  float bump_ = 1;
};

}  // namespace tupelo
