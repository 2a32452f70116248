// Raises the lower bound of a cost by *cores*: sets of its terms that cannot all be at their least.
//
// Each core gets a new variable for the sum of its terms, which takes over part of their weight.
// This is OLL (Morgado et al., 2014), for integers as in Gange et al. (2020). Heavy terms go
// first, and a new variable waits until the terms before it have no more cores.
#pragma once

#include <algorithm>
#include <vector>

#include "arithmetic/arithmetic.hpp"
#include "learning/learner.hpp"
#include "learning/rivals.hpp"
#include "search/goal.hpp"

namespace tupelo {

class Cores {
 public:
  Cores(Learner& learner, Network& network, const Goal& goal)
      : learner_(learner),
        domains_(network.store.domains),
        integers_(network.store.integers),
        cost_{goal.variable, goal.maximize ? -1 : 1},
        spares_(goal.spares),
        lower_(cost_.sign * goal.constant) {
    for (const auto& [weight, x] : goal.terms) {
      terms_.push_back({{x, cost_.sign * weight > 0 ? 1 : -1}, std::abs(weight), 0});
      stratum_ = std::max(stratum_, std::abs(weight));
    }
  }

  // Never answers kContradicted.
  Learner::Answer advance(std::uint64_t check_limit) {
    while (true) {
      if (!std::exchange(paused_, false)) {
        if (!learner_.return_to_root()) return Learner::Answer::kRefuted;
        if (tighten()) continue;
        if (!std::exchange(probed_, true)) {
          relax_rivals();
          continue;
        }
        least_ = assumptions();
        // Only a better solution counts as one, so a stratum may be as hard as the whole problem.
        last_conflict_ = learner_.conflicts() + kPatience;
      }
      learner_.assume(least_);
      const Learner::Answer answer = learner_.solve(check_limit, last_conflict_);
      const bool weary = learner_.conflicts() >= last_conflict_;
      if (answer == Learner::Answer::kSolution || weary) next_stratum();
      if (answer == Learner::Answer::kPaused && weary) continue;
      paused_ = answer == Learner::Answer::kPaused;
      if (answer != Learner::Answer::kContradicted) return answer;
      relax(smallest_core(), 1);
      if (exhausted()) return Learner::Answer::kPaused;
    }
  }

  bool exhausted() const { return spares_.empty(); }

  // States the cost in its new terms, so that any search can prune by them.
  void restate() {
    paused_ = false;
    if (!std::exchange(changed_, false) || !learner_.return_to_root()) return;
    Sum sum{{{-cost_.sign, cost_.var}}, {}};
    Integer constant = lower_;
    for (const Term& term : terms_) {
      sum.variables.emplace_back(term.weight * term.view.sign, term.view.var);
      constant -= term.weight * term.base;
    }
    if (restated_ != nullptr) restated_->entailed = 1;
    restated_ = &post(sum, -constant);
  }

 private:
  // A variable or its negative, so that less is always better.
  struct View {
    Var var;
    Integer sign;
  };
  // The cost is `lower_` plus, for each term, its weight times its excess over its base.
  struct Term {
    View view;
    Integer weight;
    Integer base;
    bool waiting = false;
  };

  static constexpr std::uint64_t kPatience = 100;  // in conflicts, for one core
  // The checks that may go into making a core smaller, and into one attempt at that.
  static constexpr std::uint64_t kTrimming = 1'000'000;
  static constexpr std::uint64_t kAttempt = 30'000;

  static constexpr Integer kPeerage = 2;  // a clique takes no term that is more times lighter

  Integer low(View v) const { return v.sign > 0 ? integers_.min(v.var) : -integers_.max(v.var); }
  Integer high(View v) const { return v.sign > 0 ? integers_.max(v.var) : -integers_.min(v.var); }

  Decision at_most(View v, Integer n) const {
    if (v.sign > 0) return {v.var, Decision::Kind::kAtMost, integers_.code(v.var, n + 1) - 1};
    return {v.var, Decision::Kind::kAtLeast, integers_.code(v.var, -n)};
  }

  // Brings the terms and the cost up to date with each other. Returns whether a domain changed.
  bool tighten() {
    for (Term& term : terms_) {
      lower_ += term.weight * (low(term.view) - term.base);
      term.base = low(term.view);
    }
    std::erase_if(terms_, [&](const Term& t) { return t.weight == 0 || high(t.view) == t.base; });
    const Integer gap = high(cost_) - lower_;
    bool changed = lower_ > low(cost_);
    learner_.impose(at_most(cost_, lower_ - 1).opposite());
    for (const Term& term : terms_) {
      if (gap < 0 || high(term.view) - term.base <= gap / term.weight) continue;
      learner_.impose(at_most(term.view, term.base + gap / term.weight));
      changed = true;
    }
    return changed;
  }

  std::vector<Decision> assumptions() {
    std::ranges::stable_sort(terms_, std::greater{}, &Term::weight);
    std::vector<Decision> least;
    assumed_.clear();
    for (Term& term : terms_) {
      if (term.waiting || term.weight < stratum_) continue;
      assumed_.push_back(&term);
      least.push_back(at_most(term.view, term.base));
    }
    return least;
  }

  void next_stratum() {
    bool waited = false;
    Integer next = 0;
    for (Term& term : terms_) {
      waited |= std::exchange(term.waiting, false) && term.weight >= stratum_;
      if (term.weight < stratum_) next = std::max(next, term.weight);
    }
    if (!waited) stratum_ = (next + 1) / 2;
  }

  // Tries the core without each of its terms in turn, for a little while.
  std::vector<Term*> smallest_core() {
    std::vector<Term*> core;
    for (const std::uint32_t i : learner_.core()) core.push_back(assumed_[i]);
    std::vector<Decision> least;
    const std::uint64_t limit = learner_.checks() + kTrimming;
    for (std::size_t kept = 0;
         kept < core.size() && core.size() > 1 && learner_.checks() < limit;) {
      least.clear();
      for (const Term* term : std::span(core).first(core.size() - 1))
        least.push_back(at_most(term->view, term->base));
      learner_.assume(least);
      if (learner_.solve(learner_.checks() + kAttempt) != Learner::Answer::kContradicted) {
        std::ranges::rotate(core, core.end() - 1);
        ++kept;
        continue;
      }
      std::vector<std::uint32_t> positions = learner_.core();
      std::ranges::reverse(positions);
      kept = std::ranges::lower_bound(positions, kept) - positions.begin();
      for (std::size_t i = 0; i < positions.size(); ++i) core[i] = core[positions[i]];
      core.resize(positions.size());
    }
    return core;
  }

  void relax_rivals() {
    std::ranges::stable_sort(terms_, std::greater{}, &Term::weight);
    std::vector<Decision> least;
    least.reserve(terms_.size());
    for (const Term& term : terms_) least.push_back(at_most(term.view, term.base));
    const Rivals rivals(learner_, domains_, least);
    for (std::size_t i = 0; i < rivals.count() && !exhausted() && learner_.return_to_root();) {
      std::vector<std::size_t> peers;
      for (std::size_t j = 0; j < rivals.count() && terms_[i].weight > 0; ++j) {
        if (kPeerage * terms_[j].weight >= terms_[i].weight) peers.push_back(j);
      }
      std::vector<Term*> core;
      for (const std::size_t j : rivals.clique(i, std::move(peers))) core.push_back(&terms_[j]);
      if (core.size() > 1) {
        relax(core, core.size() - 1);
      } else {
        ++i;
      }
    }
  }

  // At least so many of the terms are above their bases.
  void relax(const std::vector<Term*>& core, Integer least) {
    if (!learner_.return_to_root()) return;
    if (core.size() == 1) return learner_.impose(at_most(core[0]->view, core[0]->base).opposite());
    if (spares_.empty()) return;
    const Integer weight = (*std::ranges::min_element(core, {}, &Term::weight))->weight;
    const Var excess = spares_.back();
    spares_.pop_back();
    Sum sum{{{-1, excess}}, {}};
    Integer bases = 0;
    Integer most = 0;
    for (Term* term : core) {
      sum.variables.emplace_back(term->view.sign, term->view.var);
      bases += term->base;
      most += high(term->view) - term->base;
      term->weight -= weight;
    }
    learner_.open_interval(excess, std::max(most, least));
    post(sum, bases);
    learner_.impose({excess, Decision::Kind::kAtLeast, least});
    terms_.push_back({{excess, 1}, weight, 0, true});
    changed_ = true;
  }

  Propagator& post(const Sum& sum, Integer total) {
    return learner_.post([&] { return make_linear(sum, total, total, false, std::nullopt); });
  }

  Learner& learner_;
  const Domains& domains_;
  const Integers& integers_;
  View cost_;
  std::vector<Var> spares_;
  std::vector<Term> terms_;
  std::vector<Term*> assumed_;
  Propagator* restated_ = nullptr;
  Integer lower_;
  Integer stratum_ = 0;          // lighter terms are not assumed yet
  std::vector<Decision> least_;  // the assumptions
  std::uint64_t last_conflict_ = 0;
  bool changed_ = false;
  bool paused_ = false;
  bool probed_ = false;
};

}  // namespace tupelo
