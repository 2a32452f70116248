// All-different, at its cheapest: a fixed variable's integer is taken from the others.
// hall_sets.cpp adds the rest of arc consistency.

#include <algorithm>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class AllDifferent final : public Propagator {
 public:
  AllDifferent(std::span<const Var> variables, std::vector<Integer> exempt)
      : Propagator(variables), order_(scope), exempt_(std::move(exempt)) {
    idempotent = false;
    wakes = Wakes::kOnFixing;
  }

  bool propagate(Store& store) override {
    store.meter.checks += order_.size() - done_;
    for (std::uint32_t i = done_; i < order_.size(); ++i) {
      const Var x = order_[i];
      if (!store.domains.fixed(x)) continue;
      std::swap(order_[i], order_[done_]);
      store.trail.set(done_, done_ + 1);
      const Integer taken = store.integers.min(x);
      if (std::ranges::binary_search(exempt_, taken)) continue;
      // An interval may have kept a taken integer, so it must be compared with the done ones too.
      const std::size_t first = store.domains.interval(x) ? 0 : done_;
      store.meter.checks += order_.size() - first;
      store.meter.poll_if_due();
      for (const Var y : std::span(order_).subspan(first)) {
        if (y == x || store.integers.remove(y, taken)) continue;
        clashing_ = y;
        return false;
      }
    }
    return true;
  }

  // Two variables are fixed to one integer. The first to take it is among the done.
  bool explain(Explanation& why) override {
    const Var y = why.pivot() != kNone ? why.pivot() : clashing_;
    if (!why.fixed(y)) return false;
    const Integer taken = why.min(y);
    for (const Var x : std::span(order_).first(done_)) {
      ++why.store.meter.checks;
      if (x == y || why.store.integers.min(x) != taken || !why.fixed(x)) continue;
      why.whole_domain(x);
      why.whole_domain(y);
      return true;
    }
    return false;
  }

  // The integers that are taken have left the other domains, unless those are intervals.
  void describe(const Store& store, Residual& residual) const override {
    Propagator::describe(store, residual);
    if (std::ranges::any_of(residual.bound, [&](Var x) { return store.domains.interval(x); }))
      return;
    residual.key.clear();
    if (residual.bound.size() == 1) residual.clear();
  }

 private:
  std::vector<Var> order_;  // those whose integer has been taken come first
  std::uint32_t done_ = 0;
  Var clashing_ = kNone;
  std::vector<Integer> exempt_;
};

}  // namespace

std::unique_ptr<Propagator> make_all_different(std::span<const Var> variables,
                                               std::vector<Integer> exempt) {
  return std::make_unique<AllDifferent>(variables, std::move(exempt));
}

}  // namespace tupelo
