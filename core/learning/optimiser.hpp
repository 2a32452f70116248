// Optimisation with a learner. Two methods take turns, and share all that it learns.
//
// Branch and bound asks for any better solution, and cores raise the bound. A method that has
// narrowed the gap of late gets longer turns.
#pragma once

#include <array>
#include <optional>

#include "learning/cores.hpp"
#include "search/objective.hpp"
#include "search/outcome.hpp"

namespace tupelo {

class Optimiser {
 public:
  Optimiser(Learner& learner, Network& network, const Goal& goal)
      : learner_(learner),
        domains_(network.store.domains),
        x_(goal.variable),
        maximize_(goal.maximize),
        cores_(learner, network, goal) {
    for (const Var y : goal.better_high) learner.phases.start_from_top(y);
  }

  // Takes a solution, perhaps another search's.
  void beat(std::span<const Code> solution) {
    const Code value = solution[x_];
    if (best_ && (maximize_ ? value <= *best_ : value >= *best_)) return;
    learner_.phases.save_solution(solution);
    best_ = value;
    imposed_ = false;
  }

  std::optional<Code> bound() const { return bound_; }

  Outcome next(std::uint64_t check_limit) {
    if (!std::exchange(imposed_, true) && best_) {
      learner_.impose(
          Decision{x_, maximize_ ? Decision::Kind::kAtMost : Decision::Kind::kAtLeast, *best_}
              .opposite());
    }
    while (learner_.checks() < check_limit) {
      if (learner_.checks() >= turn_end_) next_turn();
      const Learner::Answer answer = advance(std::min(check_limit, turn_end_));
      if (answer == Learner::Answer::kRefuted) return Outcome::kExhausted;
      bound_ = maximize_ ? learner_.root_high(x_) : learner_.root_low(x_);
      if (answer != Learner::Answer::kSolution) continue;
      solution_.resize(domains_.count());
      for (Var x = 0; x < solution_.size(); ++x) solution_[x] = domains_.low(x);
      beat(solution_);
      ++streak_;
      return Outcome::kSolution;
    }
    return Outcome::kPaused;
  }

 private:
  enum Method : std::uint8_t { kBranchAndBound, kCores, kMethods };

  static constexpr std::uint64_t kShortestTurn = 1'000'000;
  static constexpr std::uint64_t kTurnsSoFar = 32;  // later turns are this part of the work so far
  static constexpr std::array<double, kMethods> kLeastShares{1, 0.25};
  static constexpr double kMostShare = 4;
  static constexpr double kDecay = 0.7;

  Code gap() const { return learner_.root_high(x_) - learner_.root_low(x_); }

  Learner::Answer advance(std::uint64_t check_limit) {
    if (method_ == kCores && !cores_.exhausted()) return cores_.advance(check_limit);
    learner_.assume_where_possible(opening());
    const Learner::Answer answer = learner_.solve(check_limit);
    if (answer != Learner::Answer::kSolution) streak_ = 0;
    return answer;
  }

  std::vector<Decision> opening() {
    if (streak_ < kStreakBeforeSteps || !learner_.return_to_root()) return {};
    return {bold_step(domains_, x_, maximize_, streak_)};
  }

  void next_turn() {
    if (method_ == kCores) cores_.restate();
    const bool paid = gap() < gap_;
    shares_[method_] =
        std::clamp(shares_[method_] * (paid ? 2 : kDecay), kLeastShares[method_], kMostShare);
    gap_ = gap();
    streak_ = 0;
    method_ = method_ == kBranchAndBound && best_ && !cores_.exhausted() ? kCores : kBranchAndBound;
    const std::uint64_t turn = kShortestTurn + learner_.checks() / kTurnsSoFar;
    turn_end_ = learner_.checks() + shares_[method_] * turn;
  }

  Learner& learner_;
  const Domains& domains_;
  Var x_;
  bool maximize_;
  Cores cores_;
  std::array<double, kMethods> shares_{1, 1};
  Method method_ = kCores;
  std::uint64_t turn_end_ = 0;
  std::vector<Code> solution_;
  std::optional<Code> best_;
  std::optional<Code> bound_;
  Code gap_ = 0;
  std::uint32_t streak_ = 0;
  bool imposed_ = true;
};

}  // namespace tupelo
