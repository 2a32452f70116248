// A literal holds just when x <= y + gap, or just when x = y + gap.
//
// Two conditional sums would say the same. But models have thousands of these, as the terms of
// ranks and the sides of disjunctions, and most calls find nothing to do.

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class Comparison final : public Propagator {
 public:
  Comparison(Var x, Var y, Integer gap, bool equal, Literal truth)
      : Propagator(distinct({x, y, truth.var})),
        x_(x),
        y_(y),
        gap_(gap),
        equal_(equal),
        truth_(truth) {
    idempotent = false;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    store.meter.checks += kChecks;
    const Integer least = store.integers.min(x_) - store.integers.max(y_) - gap_;
    const Integer most = store.integers.max(x_) - store.integers.min(y_) - gap_;
    if (least > 0 || (equal_ && most < 0)) return settle(store, false);
    if (most <= 0 && (!equal_ || least == 0)) return settle(store, true);
    if (!truth_.possible(domains)) {
      return equal_ ? keep_apart(store) : order(store.integers, y_, x_, -gap_ - 1);
    }
    if (!truth_.certain(domains)) return true;
    return order(store.integers, x_, y_, gap_) && (!equal_ || order(store.integers, y_, x_, -gap_));
  }

  bool explain(Explanation& why) override {
    const bool holds = truth_.has(why, true);
    if (!holds && !truth_.has(why, false)) return false;
    truth_.explain(why, holds);
    if (holds) return exceeds(why, x_, y_, gap_) || (equal_ && exceeds(why, y_, x_, -gap_));
    return equal_ ? false : exceeds(why, y_, x_, -gap_ - 1);
  }

 private:
  static constexpr std::uint64_t kChecks = 4;

  bool settle(Store& store, bool holds) {
    return truth_.make(store.domains, holds) && mark_entailed(store);
  }

  // Sees to it that u <= v + gap.
  static bool order(Integers& integers, Var u, Var v, Integer gap) {
    const Integer most = integers.max(v) + gap;
    const Integer least = integers.min(u) - gap;
    return (integers.max(u) <= most || integers.at_most(u, most)) &&
           (integers.min(v) >= least || integers.at_least(v, least));
  }

  bool keep_apart(Store& store) const {
    Integers& integers = store.integers;
    if (store.domains.fixed(x_)) return integers.remove(y_, integers.min(x_) - gap_);
    return !store.domains.fixed(y_) || integers.remove(x_, integers.min(y_) + gap_);
  }

  // Whether u > v + gap. Any room to spare goes to the bound that moved last.
  static bool exceeds(Explanation& why, Var u, Var v, Integer gap) {
    if (why.min(u) <= why.max(v) + gap) return false;
    const bool spares_u =
        v == why.pivot() || (u != why.pivot() && why.last_change(u) > why.last_change(v));
    const Integer border = spares_u ? why.max(v) : why.min(u) - gap - 1;
    why.at_least(u, border + gap + 1);
    why.at_most(v, border);
    return true;
  }

  Var x_;
  Var y_;
  Integer gap_;
  bool equal_;
  Literal truth_;
};

}  // namespace

std::unique_ptr<Propagator> make_comparison(Var x, Var y, Integer gap, bool equal, Literal truth) {
  return std::make_unique<Comparison>(x, y, gap, equal, truth);
}

}  // namespace tupelo
