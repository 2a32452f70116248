// Decides which comparisons of a variable are worth waking.
//
// A model may compare each of many variables with every other, and a moved bound concerns few of
// the pairs. So the bounds are kept here as plain integers, and read in a loop with no branch.
#pragma once

#include <vector>

#include "propagation/network.hpp"

namespace tupelo {

class Differences {
 public:
  explicit Differences(std::uint32_t variables) : variables_(variables) {}

  void add(const Difference& of, Propagator& propagator, const Integers& integers) {
    from_.resize(variables_);
    bounds_.resize(variables_);
    const Word span = static_cast<Word>(of.most) - static_cast<Word>(of.least);
    from_[of.x].push_back({&propagator, of.least, span, of.y, of.truth});
    from_[of.y].push_back({&propagator, -of.most, span, of.x, of.truth});
    for (const Var x : {of.x, of.y}) bounds_[x] = {integers.min(x), integers.max(x)};
  }

  bool watches(Var x) const { return !from_.empty() && !from_[x].empty(); }

  // Lists those that a change of x may have given something to do, and returns the list's end.
  Propagator** due(Store& store, Var x, Propagator** end) {
    const Integer low = store.integers.min(x);
    const Integer high = store.integers.max(x);
    if (low != bounds_[x].low) store.trail.set(bounds_[x].low, low);
    if (high != bounds_[x].high) store.trail.set(bounds_[x].high, high);
    store.meter.checks += from_[x].size();
    for (const Pair& pair : from_[x]) {
      // Another's bounds may be out of date, but then its own turn is still to come.
      const Bounds other = bounds_[pair.y];
      const auto within = [&](Integer difference) {
        return int{static_cast<Word>(difference) - static_cast<Word>(pair.least) <= pair.span};
      };
      const auto most = static_cast<Integer>(pair.least + pair.span);
      const int settled = (within(low - other.high) & within(high - other.low)) |
                          int{low - other.high > most} | int{high - other.low < pair.least};
      // A true one holds at both ends of x, and a false one at neither, or else a bound moves.
      const int ends = within(low - other.low) + within(high - other.high);
      // A false equation also takes the value of a fixed variable from the other.
      const int hole = int{pair.span == 0} & (int{low == high} | int{other.low == other.high});
      const Word truth = store.domains.word(pair.truth);
      const int pushes =
          (int{truth == kTrue} & int{ends != 2}) | (int{truth == kFalse} & (int{ends != 0} | hole));
      *end = pair.propagator;
      end += (settled | pushes) & int{pair.propagator->entailed == 0};
    }
    return end;
  }

 private:
  static constexpr Word kFalse = 0b01;
  static constexpr Word kTrue = 0b10;

  struct Bounds {
    Integer low;
    Integer high;
  };
  struct Pair {
    Propagator* propagator;
    Integer least;
    Word span;
    Var y;
    Var truth;
  };

  std::uint32_t variables_;
  std::vector<std::vector<Pair>> from_;
  std::vector<Bounds> bounds_;
};

}  // namespace tupelo
