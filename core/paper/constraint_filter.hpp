// Figure 3, lines 1 to 14: the part that HAC and GAC-2001 have in common.
// They differ in Revise, which is in hac.hpp and gac2001.hpp.
#pragma once

#include <deque>
#include <vector>

#include "paper/filter.hpp"

namespace tupelo::paper {

class ConstraintFilter : public PartialFilter {
 public:
  explicit ConstraintFilter(Csp& csp)
      : PartialFilter(csp), active_(csp.constraints.size()), queued_(csp.constraints.size()) {
    for (const Constraint& constraint : csp.constraints) {
      first_position_.push_back(first_support_.size());
      if (constraint.tuples == nullptr) continue;
      for (const Var x : constraint.vars) {
        first_support_.push_back(current_support_.size());
        current_support_.resize(current_support_.size() + domains_.capacity(x));
      }
    }
  }

  // Lines 1 to 7.
  bool establish() override {
    std::vector<ConstraintId> all;
    for (ConstraintId c = 0; c < csp_.constraints.size(); ++c) {
      if (handles(c)) all.push_back(c);
    }
    for (const ConstraintId c : all) active_[c] = 1;
    return std::ranges::all_of(all, [&](ConstraintId c) { return process(c); }) && propagation();
  }

  bool maintain(std::span<const Var> changed) override {
    clear_queue();
    for (const Var x : changed) {
      if (!absorb(x)) return false;
      enqueue_constraints_of(x);
    }
    return propagation();
  }

  bool one_pass(std::span<const ConstraintId> set) override {
    const bool consistent = activate(set) && std::ranges::all_of(set, [&](ConstraintId c) {
                              active_[c] = 0;
                              return process(c);
                            });
    deactivate(set);
    return consistent;
  }

  bool fixpoint(std::span<const ConstraintId> set) override {
    bool consistent = activate(set);
    for (const ConstraintId c : set) enqueue(c);
    consistent = consistent && propagation();
    deactivate(set);
    return consistent;
  }

 protected:
  virtual bool handles(ConstraintId /*c*/) const { return true; }
  // Revise(x_i, v_j). Whether it deleted a value shows in the domain.
  virtual bool revise(Occurrence at) = 0;
  // Tells a constraint that the variable at one position has lost values.
  virtual bool absorb(Occurrence /*at*/) { return true; }

  bool absorb(Var x) {
    return std::ranges::all_of(csp_.occurrences[x], [&](Occurrence at) { return absorb(at); });
  }

  // Revises each future variable in the constraints of the current one that `wanted` picks.
  template <class Wanted>
  bool revise_around(Var current, Wanted wanted) {
    for (const Occurrence& occurrence : csp_.occurrences[current]) {
      if (wanted(occurrence.constraint) && !process(occurrence.constraint)) return false;
    }
    return true;
  }

  // Whether deletions are passed on to c: always under MAC, and under FC while it is in the set.
  bool active(ConstraintId c) const { return active_[c] != 0; }

  // The tuples with value a at one position, from currentSupport on.
  std::span<const Row> candidates(Occurrence at, Value a) {
    const Piecewise& groups = csp_.constraints[at.constraint].tuples->by_value(at.position);
    return groups.members(a).subspan(current_support(at, a));
  }

  void skip(Occurrence at, Value a, std::uint32_t tuples) {
    std::uint32_t& support = current_support(at, a);
    if (tuples != 0) csp_.store.trail.set(support, support + tuples);
  }

  // Lines 17 to 19. Each test of a tuple is one consistency check.
  template <class Valid>
  bool seek_support(Occurrence at, Value a, Valid valid) {
    if (csp_.plain) return scan_for_support(at, a, valid);
    const std::span<const Row> tuples = candidates(at, a);
    const auto support = std::ranges::find_if(tuples, valid);
    const bool found = support != tuples.end();
    meter_.checks += (support - tuples.begin()) + (found ? 1 : 0);
    skip(at, a, support - tuples.begin());
    return found;
  }

 private:
  // As Appendix A counts it: every tuple after currentSupport is checked, whatever its value.
  template <class Valid>
  bool scan_for_support(Occurrence at, Value a, Valid valid) {
    const Tuples& tuples = *csp_.constraints[at.constraint].tuples;
    const Row first = current_support(at, a);
    Row tuple = first;
    while (tuple < tuples.count() && (tuples[tuple][at.position] != a || !valid(tuple))) ++tuple;
    const bool found = tuple < tuples.count();
    meter_.checks += (tuple - first) + (found ? 1 : 0);
    meter_.poll_if_due();
    skip(at, a, tuple - first);
    return found;
  }

  std::uint32_t& current_support(Occurrence at, Value a) {
    return current_support_[first_support_[first_position_[at.constraint] + at.position] + a];
  }

  // Lines 8, 9 and 14.
  bool propagation() {
    while (!queue_.empty()) {
      const ConstraintId c = queue_.front();
      queue_.pop_front();
      queued_[c] = 0;
      if (!process(c)) return false;
    }
    return true;
  }

  // Lines 3 to 6, and 10 to 13.
  bool process(ConstraintId c) {
    const std::vector<Var>& vars = csp_.constraints[c].vars;
    for (std::uint32_t i = 0; i < vars.size(); ++i) {
      if (csp_.past[vars[i]] != 0) continue;
      const std::uint32_t before = domains_.size(vars[i]);
      if (!revise({c, i})) return false;
      if (domains_.size(vars[i]) != before) enqueue_constraints_of(vars[i]);
      meter_.poll_if_due();
    }
    return true;
  }

  void enqueue_constraints_of(Var x) {
    for (const Occurrence& occurrence : csp_.occurrences[x]) enqueue(occurrence.constraint);
  }

  void enqueue(ConstraintId c) {
    if (!active(c) || queued_[c] != 0) return;
    queued_[c] = 1;
    queue_.push_back(c);
  }

  void clear_queue() {
    for (; !queue_.empty(); queue_.pop_back()) queued_[queue_.back()] = 0;
  }

  // Outside the set a constraint hears of no deletion, so it catches up as it comes in.
  bool activate(std::span<const ConstraintId> set) {
    for (const ConstraintId c : set) {
      active_[c] = 1;
      for (std::uint32_t i = 0; i < csp_.constraints[c].vars.size(); ++i) {
        if (!absorb({c, i})) return false;
      }
    }
    return true;
  }

  void deactivate(std::span<const ConstraintId> set) {
    clear_queue();
    for (const ConstraintId c : set) active_[c] = 0;
  }

  std::vector<std::uint8_t> active_;
  std::vector<std::uint8_t> queued_;
  std::deque<ConstraintId> queue_;
  std::vector<std::size_t> first_position_;
  std::vector<std::size_t> first_support_;
  std::vector<std::uint32_t> current_support_;  // how many candidates are ruled out
};

}  // namespace tupelo::paper
