// A guard against bounds that creep.
//
// Given x < y and y < x, the two propagators move the bounds one step at a time, through however
// many values there are. So when a constraint keeps moving bounds, the guard takes the inequalities
// of those that do, and adds them up (elimination.hpp). That fails at once, or takes a bound
// straight to where it was going. Where a cycle runs through sums, as in x + y < z < x + y, it is
// the search that creeps, one value of y at a time. So now and then the guard tries a fixpoint too.
#pragma once

#include <functional>
#include <vector>

#include "propagation/elimination.hpp"
#include "propagation/explanation.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

// What a premise takes from the present domain of a variable.
struct Ground {
  enum Part : std::uint8_t { kLow, kHigh, kWhole };

  Var var;
  Part part;
};

struct Premises {
  std::vector<Cases> cases;
  std::vector<std::vector<Ground>> grounds;

  void add(Cases its_cases, std::vector<Ground> its_grounds = {}) {
    cases.push_back(std::move(its_cases));
    grounds.push_back(std::move(its_grounds));
  }
};

// Adds what a constraint implies under the present domains.
using Relaxation = std::function<void(const Store&, Premises&)>;

class CreepGuard {
 public:
  // A variable is wide with more values than `most_narrow`. The guard looks in once a constraint
  // has moved bounds `patience` times in one propagation. After a fixpoint at which it has found
  // nothing, it leaves `rest` times as much work to the search.
  CreepGuard(Store& store, Code most_narrow, std::uint32_t patience, std::uint32_t rest);
  ~CreepGuard();

  // It takes two wide variables to creep.
  bool concerns(const Propagator& propagator) const;
  void watch(const Propagator& propagator, Relaxation relaxation);

  // Call when a constraint has changed a domain. Returns false if the constraints cannot hold.
  bool on_move(ConstraintId c) {
    return c >= places_.size() || places_[c] == kNone || count_move(c);
  }

  // Call at the end of each propagation, with its answer. Returns the answer to go by.
  bool conclude(bool consistent);

  // For a cause of the kind kLemma.
  void explain(std::uint32_t lemma, Explanation& why) const;

 private:
  using Core = std::vector<std::uint32_t>;

  struct Watched {
    const Propagator* propagator;
    Relaxation relaxation;
    std::uint64_t moves = 0;  // in this propagation
  };

  bool count_move(ConstraintId c);
  bool inspect(const Propagator& mover);
  bool jump(Var x, Integer sign, Premises& premises, std::int64_t& budget);
  bool survey();
  std::vector<std::uint32_t> neighbourhood(std::size_t most) const;
  Premises relax(std::span<const std::uint32_t> watched) const;
  bool refutes(const Premises& premises, std::int64_t& budget);
  void record(const Premises& premises, const Core& core);

  Store& store_;
  Code most_narrow_;
  std::uint64_t patience_;
  std::uint64_t rest_;
  std::vector<Watched> watched_;
  std::vector<std::uint32_t> places_;                   // in `watched_`, of each constraint
  std::vector<std::vector<std::uint32_t>> watched_on_;  // each variable
  std::vector<std::uint32_t> movers_;
  std::uint64_t moves_ = 0;
  std::uint64_t alarm_;
  std::uint64_t next_survey_ = 0;  // in checks
  std::vector<std::vector<Ground>> lemmas_;
  std::uint32_t lemmas_in_force_ = 0;
};

}  // namespace tupelo
