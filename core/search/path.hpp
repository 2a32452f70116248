// The decisions from the top of the subproblem to the current node, and what they tell of the
// search so far.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/subproblem.hpp"

namespace tupelo {

class Path {
 public:
  struct Step {
    Decision decision;
    std::uint32_t ways;
    bool refuted;
  };

  std::span<const Step> steps() const { return steps_; }

  // The decision is one of `ways` that its variable could go.
  void extend(Decision decision, std::uint32_t ways) { steps_.push_back({decision, ways, false}); }

  // Marks the newest decision that still stands as refuted, and returns it.
  const Decision& refute_last() {
    while (steps_.back().refuted) steps_.pop_back();
    steps_.back().refuted = true;
    return steps_.back().decision;
  }

  // The variable of the decision just taken, or kNone after a refutation.
  Var just_decided() const {
    return steps_.empty() || steps_.back().refuted ? kNone : steps_.back().decision.var;
  }

  // The share of the whole space that this search has covered, if a variable's ways are all alike.
  double explored() const { return earlier_ + subproblem_.share * done(); }

  // Call at the top. Each refuted step and the assignments above it make a nogood (Lecoutre et
  // al., 2007), so that no run repeats the work of another. Returns false if nothing is left.
  template <class Learn>
  bool record_nogoods(Learn learn) {
    Nogood nogood;
    for (const auto& [decision, ways, refuted] : steps_) {
      if (decision.kind != Decision::Kind::kEqual) {
        if (refuted) continue;  // it follows from the steps above it
        break;
      }
      if (nogood.size() == kLongestNogood) break;
      nogood.push_back({decision.var, static_cast<Value>(decision.value)});
      if (!refuted) continue;
      if (!learn(nogood)) return false;
      nogood.pop_back();
    }
    return true;
  }

  // Passes a nogood on to whoever takes over a part of the subproblem.
  void bequeath(const Nogood& nogood) {
    if (nogood.size() <= kLongestShared) subproblem_.nogoods.push_back(nogood);
  }

  void restart() { close(done()); }
  void finish() { close(1); }

  const Subproblem& subproblem() const { return subproblem_; }

  void enter(Subproblem subproblem) {
    restart();
    subproblem_ = std::move(subproblem);
  }

  // Gives away the other side of the oldest decision that stands, which becomes a condition.
  std::optional<Subproblem> split() {
    const auto open = std::ranges::find(steps_, false, &Step::refuted);
    if (open == steps_.end()) return std::nullopt;
    for (const Step& step : std::span(steps_.begin(), open)) {
      subproblem_.conditions.push_back(step.decision.opposite());
      earlier_ += subproblem_.share / step.ways;
      subproblem_.share -= subproblem_.share / step.ways;
    }
    Subproblem other = subproblem_.divide(open->decision);
    subproblem_.share /= open->ways;
    other.share -= subproblem_.share;
    steps_.erase(steps_.begin(), open + 1);
    return other;
  }

 private:
  // Longer nogoods seldom fire, and on a deep path they would take quadratic memory.
  static constexpr std::size_t kLongestNogood = 200;
  // A longer one rules out too little to be worth a copy in every subproblem.
  static constexpr std::size_t kLongestShared = 4;

  double done() const {
    double done = 0;
    double here = 1;
    for (const Step& step : steps_) {
      const double branch = here / step.ways;
      if (step.refuted) done += branch;
      here = step.refuted ? here - branch : branch;
    }
    return done;
  }

  void close(double done) {
    earlier_ += subproblem_.share * done;
    subproblem_.share *= 1 - done;
    steps_.clear();
  }

  Subproblem subproblem_;
  std::vector<Step> steps_;
  double earlier_ = 0;
};

}  // namespace tupelo
