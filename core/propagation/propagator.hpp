// What the fixpoint loop asks of a constraint.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "state/store.hpp"

namespace tupelo {

using ConstraintId = std::uint32_t;

class Explanation;

// What is left of a constraint, for counting. Where `key` and the domains of `bound` are the same,
// it must allow the same combinations of those variables, whatever values the others have.
struct Residual {
  std::vector<Var> bound;  // open variables; none if it holds whatever happens
  std::vector<Word> key;
  bool is_summary = false;  // whether the key stays short however many variables have values

  void clear() {
    bound.clear();
    key.clear();
    is_summary = false;
  }

  void bind_or_note(const Domains& domains, Var x) {
    domains.fixed(x) ? key.push_back(domains.low(x)) : bound.push_back(x);
  }
};

class Propagator {
 public:
  enum class Wakes : std::uint8_t {
    kAtOnce,    // as soon as one of its variables has changed
    kOnFixing,  // as soon as one has a single value left
    kLater,     // after a change, once those two kinds have nothing more to do
  };

  // The variables of a scope are distinct.
  explicit Propagator(std::span<const Var> variables);
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator();

  // Removes values that the constraint rules out, and returns false if it cannot hold.
  // With its whole scope fixed, the answer must be exact.
  virtual bool propagate(Store& store) = 0;

  // Says why it cannot hold on the domains that `why` shows. If it returns false, the reason is
  // taken to be all that its variables have lost, which is always right and seldom useful.
  virtual bool explain(Explanation& /*why*/) { return false; }

  // Fills in an empty residual, at a fixpoint. Deeper in the search, it may not bind a variable
  // that it has let go. By default it binds all its open variables, under the others' values.
  virtual void describe(const Store& store, Residual& residual) const;

  // For the heuristics, a table tells about how many rows it has left. Others say 0.
  virtual float live_rows(const Domains& /*domains*/) const { return 0; }
  // A table may add to `counts` its rows with each value of a narrow variable, and return the work.
  virtual std::uint64_t count_values(const Domains& /*domains*/, std::uint32_t /*position*/,
                                     float* /*counts*/) const {
    return 0;
  }

  std::uint64_t ran_at = 0;    // the domains' clock at the last call; 0 before the first
  std::uint32_t entailed = 0;  // set while it holds whatever happens
  bool idempotent = true;      // whether it can skip the changes that it made itself
  bool exact_on_last = false;  // whether all that it leaves to its last open variable is allowed
  bool is_table = false;       // counting reads a table's rows itself, and asks for no residual
  bool waiting = false;
  Wakes wakes = Wakes::kAtOnce;
  ConstraintId id = kNone;
  const std::vector<Var> scope;

 protected:
  bool mark_entailed(Store& store) {
    store.trail.set(entailed, 1);
    return true;
  }
};

// The variables and some more, in ascending order and each once.
std::vector<Var> distinct(std::vector<Var> variables, std::initializer_list<Var> more = {});

}  // namespace tupelo
