// A variable is the greatest of some others, on bounds. With sign -1, it is the least.

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class Maximum final : public Propagator {
 public:
  Maximum(std::vector<Var> items, Var result, Integer sign)
      : Propagator(distinct(items, {result})),
        items_(distinct(std::move(items))),
        result_(result),
        sign_(sign) {
    idempotent = false;
    wakes = Wakes::kLater;
  }

  bool propagate(Store& store) override {
    Integers& integers = store.integers;
    const auto low = [&](Var x) { return sign_ > 0 ? integers.min(x) : -integers.max(x); };
    const auto high = [&](Var x) { return sign_ > 0 ? integers.max(x) : -integers.min(x); };
    const auto raise = [&](Var x, Integer n) {
      return sign_ > 0 ? integers.at_least(x, n) : integers.at_most(x, -n);
    };
    const auto cap = [&](Var x, Integer n) {
      return sign_ > 0 ? integers.at_most(x, n) : integers.at_least(x, -n);
    };

    store.meter.checks += items_.size();
    const Integer floor = low(result_);
    const Integer ceiling = high(result_);
    Integer least = std::numeric_limits<Integer>::min();
    Integer most = least;
    std::uint32_t contenders = 0;
    Var contender = kNone;
    for (const Var x : items_) {
      if (high(x) > ceiling && !cap(x, ceiling)) return false;
      least = std::max(least, low(x));
      most = std::max(most, high(x));
      if (high(x) < floor) continue;
      ++contenders;
      contender = x;
    }
    return raise(result_, least) && cap(result_, most) &&
           (contenders != 1 || raise(contender, floor));
  }

  // Of the fixed items, it matters only whether one has reached the least that the result may be.
  void describe(const Store& store, Residual& residual) const override {
    const Domains& domains = store.domains;
    const Integers& integers = store.integers;
    const Integer floor = sign_ > 0 ? integers.min(result_) : integers.max(result_);
    bool reached = false;
    for (const Var x : items_) {
      const Integer low = sign_ > 0 ? integers.min(x) : integers.max(x);
      reached |= low == floor;
      if (!domains.fixed(x)) residual.bound.push_back(x);
    }
    if (reached && domains.fixed(result_)) return residual.clear();
    residual.bind_or_note(domains, result_);
    residual.key.push_back(reached ? 1 : 0);
    residual.is_summary = true;
  }

  // Either some item is above the result, or the result is above them all.
  bool explain(Explanation& why) override {
    const auto low = [&](Var x) { return sign_ > 0 ? why.min(x) : -why.max(x); };
    const auto high = [&](Var x) { return sign_ > 0 ? why.max(x) : -why.min(x); };
    const auto apart = [&](std::span<const Var> under, Var over, Integer ceiling) {
      // The gap between them goes to the variables that are not the pivot.
      if (over == why.pivot()) ceiling = low(over) - 1;
      for (const Var x : under) sign_ > 0 ? why.at_most(x, ceiling) : why.at_least(x, -ceiling);
      sign_ > 0 ? why.at_least(over, ceiling + 1) : why.at_most(over, -ceiling - 1);
      return true;
    };
    why.store.meter.checks += items_.size();
    const Integer ceiling = high(result_);
    Integer most = std::numeric_limits<Integer>::min();
    for (const Var x : items_) {
      if (low(x) > ceiling) return apart({&result_, 1}, x, ceiling);
      most = std::max(most, high(x));
    }
    if (most >= low(result_)) return false;
    return apart(items_, result_, why.pivot() == kNone ? low(result_) - 1 : most);
  }

 private:
  std::vector<Var> items_;
  Var result_;
  Integer sign_;
};

}  // namespace

std::unique_ptr<Propagator> make_maximum(std::vector<Var> items, Var result, Integer sign) {
  return std::make_unique<Maximum>(std::move(items), result, sign);
}

}  // namespace tupelo
