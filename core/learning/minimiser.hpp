// Takes from a nogood the losses that follow from its others (Sörensson and Biere, 2009).
//
// A loss follows if all of its reason is in the nogood, or follows in turn. A reason is older than
// what it explains, so the argument cannot go round in a circle.
#pragma once

#include <algorithm>
#include <vector>

#include "learning/reasons.hpp"

namespace tupelo {

class Minimiser {
 public:
  using Time = History::Time;

  Minimiser(const History& history, Reasons& reasons)
      : history_(history), reasons_(reasons), needed_(reasons.needed) {}

  // The first loss is the UIP's, which stays. `reasons.needed` must hold the nogood.
  void minimise(std::vector<Loss>& nogood) {
    ++round_;
    failed_.resize(std::max<std::size_t>(failed_.size(), history_.now() + 1));
    allowance_ = reasons_.why.store.meter.checks + kChecksPerLoss * nogood.size() + kLeastChecks;
    note_depths(nogood);
    bounds_.clear();
    std::ranges::copy_if(nogood, std::back_inserter(bounds_), &Loss::of_interval);
    const Loss uip = nogood[0];
    std::size_t kept = 0;
    for (Loss loss : nogood) {
      if (loss.same_variable(uip) || !whittle(loss)) nogood[kept++] = loss;
    }
    nogood.resize(kept);
    for (const Loss& loss : implied_) needed_[loss.place] &= ~loss.bits;
    implied_.clear();
  }

 private:
  static constexpr std::uint32_t kDeepestProof = 30;
  // A table's reasons are dear, so each nogood has an allowance.
  static constexpr std::uint64_t kChecksPerLoss = 200;
  static constexpr std::uint64_t kLeastChecks = 1000;

  // A loss at a depth where the nogood has none must rest on that depth's decision.
  void note_depths(const std::vector<Loss>& nogood) {
    in_nogood_.resize(std::max<std::size_t>(in_nogood_.size(), history_.depth(history_.now()) + 1));
    for (const Loss& loss : nogood) {
      in_nogood_[history_.depth(history_.time_of(loss))] = round_;
      for (Time t = history_.latest(loss.place); t != 0 && !loss.of_interval();
           t = history_.earlier(t)) {
        if ((history_.change(t).lost & loss.bits) != 0) in_nogood_[history_.depth(t)] = round_;
      }
    }
  }

  // Takes away as much of a loss as follows from the rest, and returns whether that is all of it.
  bool whittle(Loss& loss) {
    if (loss.of_interval()) return follows(history_.time_of(loss), loss, 0);
    for (Time t = history_.latest(loss.place); t != 0 && loss.bits != 0; t = history_.earlier(t)) {
      Loss part = loss;
      part.bits &= history_.change(t).lost;
      if (part.bits == 0) continue;
      if (follows(t, part, 0)) loss.bits &= ~part.bits;
    }
    return loss.bits == 0;
  }

  // Whether a part of the change at time t follows from the nogood.
  bool follows(Time t, const Loss& part, std::uint32_t steps) {
    if (history_.change(t).cause.kind == Cause::kDecision || failed_[t] == round_ ||
        in_nogood_[history_.depth(t)] != round_ || steps > kDeepestProof ||
        reasons_.why.store.meter.checks > allowance_) {
      return false;
    }
    std::vector<Loss>& answers = reasons_.why.losses();
    const std::size_t first = answers.size();
    reasons_.of_change(t, part);
    bool proved = true;
    for (std::size_t i = first, end = answers.size(); proved && i < end; ++i) {
      const Loss loss = answers[i];
      const bool premise = loss.var != part.var || (part.of_interval() && loss.kind == part.kind);
      proved = !premise || implied(loss, t, steps + 1);
    }
    answers.resize(first);
    if (!proved) failed_[t] = round_;
    return proved;
  }

  bool implied(Loss loss, Time before, std::uint32_t steps) {
    if (loss.of_interval()) {
      // A bound implies older ones too, but may have been dropped on the strength of those.
      const auto covers = [&](const Loss& bound) {
        return bound.place == loss.place && loss.holds(bound.bits) &&
               history_.time_of(bound) < before;
      };
      return loss.holds(history_.root(loss.place)) || std::ranges::any_of(bounds_, covers) ||
             follows(history_.time_of(loss), loss, steps);
    }
    Word open = loss.bits & history_.root(loss.place) & ~needed_[loss.place];
    for (Time t = history_.latest(loss.place); open != 0; t = history_.earlier(t)) {
      loss.bits = open & history_.change(t).lost;
      if (loss.bits == 0) continue;
      if (!follows(t, loss, steps)) return false;
      needed_[loss.place] |= loss.bits;
      implied_.push_back(loss);
      open &= ~needed_[loss.place];
    }
    return true;
  }

  const History& history_;
  Reasons& reasons_;
  std::vector<Word>& needed_;
  std::vector<Loss> implied_;
  std::vector<Loss> bounds_;
  std::vector<std::uint64_t> failed_;     // by time, the last round in which it did not follow
  std::vector<std::uint64_t> in_nogood_;  // by depth
  std::uint64_t round_ = 0;
  std::size_t allowance_ = 0;
};

}  // namespace tupelo
