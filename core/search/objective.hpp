// Branch and bound: each solution must improve on the last.
#pragma once

#include <optional>

#include "search/decision.hpp"

namespace tupelo {

class Objective {
 public:
  Objective(Var x, bool maximize) : x_(x), maximize_(maximize) {}

  // Call at a solution.
  void on_solution(const Domains& domains) {
    tighten(domains.low(x_));
    ++streak_;
  }

  // Takes another search's solution. Returns whether it is the best yet.
  bool tighten(std::span<const Code> solution) { return tighten(solution[x_]); }

  void note_root(const Domains& domains) {
    bound_ = maximize_ ? domains.high(x_) : domains.low(x_);
  }
  std::optional<Code> bound() const { return bound_; }

  bool has_solution() const { return best_.has_value(); }

  // Call when a run ends with no new solution.
  void on_fruitless_run() { streak_ = 0; }

  // Call at the top of a run. Returns false if nothing better is possible.
  bool impose_bound(Domains& domains) {
    step_due_ = streak_ >= kStreakBeforeSteps;
    if (!best_) return true;
    return maximize_ ? domains.at_least(x_, *best_ + 1) : domains.at_most(x_, *best_ - 1);
  }

  // While solutions come easily, a run opens by asking for twice the gain that the last one did,
  // so that a wide range is not crossed in steps of one. It is a decision, and can be refuted.
  std::optional<Decision> bound_decision(const Domains& domains) {
    if (!step_due_ || domains.fixed(x_)) return std::nullopt;
    step_due_ = false;
    const Code low = domains.low(x_);
    const Code high = domains.high(x_);
    const Code step = Code{1} << std::min(streak_ - kStreakBeforeSteps, kMostDoublings);
    const Code gain = std::min(step, (high - low + 1) / 2);
    if (maximize_) return Decision{x_, Decision::Kind::kAtLeast, low + gain};
    return Decision{x_, Decision::Kind::kAtMost, high - gain};
  }

 private:
  static constexpr std::uint32_t kStreakBeforeSteps = 3;
  static constexpr std::uint32_t kMostDoublings = 60;

  bool tighten(Code value) {
    if (best_ && (maximize_ ? value <= *best_ : value >= *best_)) return false;
    best_ = value;
    return true;
  }

  Var x_;
  bool maximize_;
  std::optional<Code> best_;
  std::optional<Code> bound_;
  std::uint32_t streak_ = 0;
  bool step_due_ = false;
};

}  // namespace tupelo
