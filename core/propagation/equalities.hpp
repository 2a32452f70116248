// Decides which equalities of a variable are worth waking.
//
// A model may ask of each pair of variables whether they are equal, and a lost value settles few
// of the questions. So the pairs of a variable lie side by side, and are read with no branch.
#pragma once

#include <vector>

#include "propagation/network.hpp"

namespace tupelo {

class Equalities {
 public:
  explicit Equalities(std::uint32_t variables) : variables_(variables) {}

  void add(const Equality& of, Propagator& propagator) {
    from_.resize(variables_);
    from_[of.x].push_back({&propagator, of.y, of.truth, bit(of.if_equal)});
    from_[of.y].push_back({&propagator, of.x, of.truth, bit(of.if_equal)});
  }

  bool watches(Var x) const { return !from_.empty() && !from_[x].empty(); }

  // Lists those that are not arc consistent, and returns the list's end.
  Propagator** due(Store& store, Var x, Propagator** end) const {
    const Domains& domains = store.domains;
    const Word own = domains.word(x);
    const int fixed = static_cast<int>(domains.fixed(x));
    store.meter.checks += from_[x].size();
    for (const Pair& pair : from_[x]) {
      const Word other = domains.word(pair.y);
      const Word truth = domains.word(pair.truth);
      const int may_equal = int{(truth & pair.equal) != 0};
      const int may_differ = int{(truth & ~pair.equal) != 0};
      const int meet = int{(own & other) != 0};
      const int same = int{own == other};
      const int one_fixed = fixed | int{(other & (other - 1)) == 0};
      *end = pair.propagator;
      end += (may_equal & ~meet) | (may_differ & same & fixed) | (~may_differ & (same ^ 1)) |
             (~may_equal & meet & one_fixed);
    }
    return end;
  }

 private:
  struct Pair {
    Propagator* propagator;
    Var y;
    Var truth;
    Word equal;
  };

  std::uint32_t variables_;
  std::vector<std::vector<Pair>> from_;
};

}  // namespace tupelo
