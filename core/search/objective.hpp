// Branch and bound: each solution must improve on the last.
#pragma once

#include <optional>

#include "search/decision.hpp"

namespace tupelo {

// So many solutions in a row show that they come easily.
constexpr std::uint32_t kStreakBeforeSteps = 3;

// From then on each is asked for twice the gain of the one before, so that a wide range is not
// crossed in steps of one.
inline Decision bold_step(const Domains& domains, Var x, bool maximize, std::uint32_t streak) {
  constexpr std::uint32_t kMostDoublings = 60;
  const Code low = domains.low(x);
  const Code high = domains.high(x);
  const Code step = Code{1} << std::min(streak - kStreakBeforeSteps, kMostDoublings);
  const Code gain = std::min(step, (high - low + 1) / 2);
  if (maximize) return {x, Decision::Kind::kAtLeast, low + gain};
  return {x, Decision::Kind::kAtMost, high - gain};
}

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

  // A run may open with a bold step. It is a decision, and can be refuted.
  std::optional<Decision> bound_decision(const Domains& domains) {
    if (!step_due_ || domains.fixed(x_)) return std::nullopt;
    step_due_ = false;
    return bold_step(domains, x_, maximize_, streak_);
  }

 private:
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
