// The constraints of a problem, and the loop that propagates them to a fixpoint.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "base/matrix.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

class Arcs;
class BitMatrix;
class CreepGuard;
class Differences;
class Equalities;
class Nogoods;

// A variable of two values has the second just when x - y is from `least` to `most`.
struct Difference {
  Var x;
  Var y;
  Var truth;
  Integer least;
  Integer most;
};

// A variable of two values has `if_equal` just when two narrow variables have the same code.
struct Equality {
  Var x;
  Var y;
  Var truth;
  Value if_equal;
};

class Network {
 public:
  Network(std::span<const std::uint32_t> sizes, std::function<void()> poll);
  ~Network();

  Store store;
  std::unique_ptr<CreepGuard> guard;  // only where there are wide variables

  std::uint32_t constraints() const { return scope_starts_.size() - 1; }
  std::span<const Var> scope(ConstraintId c) const {
    return std::span(scopes_).subspan(scope_starts_[c], scope_starts_[c + 1] - scope_starts_[c]);
  }
  const std::vector<std::unique_ptr<Propagator>>& propagators() const { return propagators_; }
  // Null for a bit matrix or nogoods.
  const Propagator* propagator(ConstraintId c) const { return by_constraint_[c]; }
  const std::vector<Propagator*>& watchers(Var x) const { return watchers_[x]; }
  // Whether the tables have four times the variables of the other propagators that a change wakes.
  bool mostly_tables() const;
  // The constraint that failed last, or kNone if that was a learnt nogood.
  ConstraintId failed() const { return constraint(store.domains.cause); }
  // The variables whose changes led to pruning in the last propagation.
  std::span<const Var> picks() const { return picks_.items(); }
  ConstraintId constraint(Cause cause) const;

  void add(std::unique_ptr<Propagator> propagator);
  // The same for the propagator of a `Difference`, which `Differences` wakes in place of x and y.
  // It must be one that any change wakes.
  void add(std::unique_ptr<Propagator> propagator, const Difference& difference);
  // Likewise for an `Equality`.
  void add(std::unique_ptr<Propagator> propagator, const Equality& equality);
  // A binary table, as seen from each of its two variables. The matrices must outlive the network.
  void add_binary(const BitMatrix& forth, const BitMatrix& back, std::span<const Var> pair);
  // A wildcard is simply left out of its row's nogood, so nothing is ever expanded.
  void add_forbidden(Columns columns, std::span<const Var> variables);
  void restrict(Var x, std::span<const bool> allowed);

  // Returns false if the nogood is already violated.
  bool learn(std::span<const Assignment> nogood);
  void forget_learnt();

  // Call once, after the last constraint.
  void prepare();

  // Returns false if some constraint cannot hold.
  bool propagate();
  // The same for a search that learns. Its `clauses` go first, and again after every change.
  bool propagate(Propagator& clauses);

  // One step of one constraint, which is exact if its scope is fixed.
  bool propagate_only(ConstraintId c);

  void explain(Cause cause, Explanation& why);

 private:
  bool reach_fixpoint();
  bool reach_fixpoint(Propagator& clauses);
  bool notify(Var x);
  bool wake(const std::vector<Propagator*>& watchers, Var x);
  bool run_due(Propagator** end);
  bool run(Propagator& propagator);
  Propagator& take_waiting();
  ConstraintId register_scope(std::span<const Var> variables);

  // By pointer, so that a change to either is compiled only into the loop.
  std::unique_ptr<Arcs> arcs_;
  std::unique_ptr<Differences> differences_;
  std::unique_ptr<Equalities> equalities_;
  std::unique_ptr<Nogoods> nogoods_;
  std::vector<std::unique_ptr<Propagator>> propagators_;
  std::vector<Propagator*> by_constraint_;
  std::vector<std::vector<Propagator*>> watchers_;
  std::vector<std::vector<Propagator*>> fixing_watchers_;  // no lists until one is needed
  std::vector<Propagator*> due_;                           // room for all
  std::deque<Propagator*> later_;
  Stack<Var> picks_;
  std::vector<Var> scopes_;
  std::vector<std::size_t> scope_starts_{0};
  bool refuted_ = false;
};

}  // namespace tupelo
