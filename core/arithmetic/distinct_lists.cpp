// No two lists of variables, all of one length, spell the same integers.

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

// Acts when a list is complete: another that is one step from the same loses that step.
class DistinctLists final : public Propagator {
 public:
  DistinctLists(std::vector<Var> cells, std::uint32_t length)
      : Propagator(distinct(cells)),
        cells_(std::move(cells)),
        length_(length),
        order_(cells_.size() / length) {
    std::iota(order_.begin(), order_.end(), 0);
    idempotent = false;
    wakes = Wakes::kOnFixing;
  }

  bool propagate(Store& store) override {
    store.meter.checks += order_.size() - done_;
    for (std::uint32_t i = done_; i < order_.size(); ++i) {
      const std::uint32_t complete = order_[i];
      const auto fixed = [&](Var x) { return store.domains.fixed(x); };
      if (!std::ranges::all_of(list(complete), fixed)) continue;
      std::swap(order_[i], order_[done_]);
      store.trail.set(done_, done_ + 1);
      store.meter.charge(order_.size());
      for (const std::uint32_t other : order_) {
        if (other != complete && !keep_apart(store, list(complete), list(other))) return false;
      }
    }
    return true;
  }

  // Two lists are complete, and the same.
  bool explain(Explanation& why) override {
    const auto same = [&](Var x, Var y) {
      return why.min(x) == why.min(y) && why.fixed(x) && why.fixed(y);
    };
    for (const std::uint32_t other : order_) {
      const bool has_pivot = std::ranges::find(list(other), why.pivot()) != list(other).end();
      if (!has_pivot && why.pivot() != kNone) continue;
      why.store.meter.checks += done_;
      for (const std::uint32_t complete : std::span(order_).first(done_)) {
        if (complete == other || !std::ranges::equal(list(complete), list(other), same)) continue;
        for (const Var x : list(complete)) why.whole_domain(x);
        for (const Var x : list(other)) why.whole_domain(x);
        return true;
      }
    }
    return false;
  }

 private:
  std::span<const Var> list(std::size_t number) const {
    return {&cells_[number * length_], length_};
  }

  bool keep_apart(Store& store, std::span<const Var> complete, std::span<const Var> other) const {
    std::uint32_t open = kNone;
    for (std::uint32_t i = 0; i < length_; ++i) {
      if (store.integers.find(other[i], store.integers.min(complete[i])) < 0) return true;
      if (store.domains.fixed(other[i])) continue;
      if (open != kNone) return true;
      open = i;
    }
    return open != kNone && store.integers.remove(other[open], store.integers.min(complete[open]));
  }

  std::vector<Var> cells_;
  std::uint32_t length_;
  std::vector<std::uint32_t> order_;  // the complete lists come first
  std::uint32_t done_ = 0;
};

}  // namespace

std::unique_ptr<Propagator> make_distinct_lists(std::vector<Var> cells, std::uint32_t length) {
  return std::make_unique<DistinctLists>(std::move(cells), length);
}

}  // namespace tupelo
