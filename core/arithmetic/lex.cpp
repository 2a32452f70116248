// One list of variables comes before another in lexicographic order (Frisch et al., 2002).
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {

namespace {

class Lex final : public Propagator {
 public:
  Lex(std::vector<Var> cells, bool strict)
      : Propagator(distinct(cells)), cells_(std::move(cells)), strict_(strict) {
    idempotent = false;
  }

  // Only the first place that is still undecided can lose values.
  bool propagate(Store& store) override {
    Integers& integers = store.integers;
    std::uint32_t i = equal_;
    for (; i < length(); ++i) {
      const Integer room = fails_after(i, integers, store.meter) ? 1 : 0;
      if (!integers.at_most(first(i), integers.max(second(i)) - room) ||
          !integers.at_least(second(i), integers.min(first(i)) + room)) {
        return false;
      }
      if (integers.max(first(i)) < integers.min(second(i))) return mark_entailed(store);
      if (integers.min(first(i)) < integers.max(second(i))) break;
    }
    if (i != equal_) store.trail.set(equal_, i);
    return i < length() || !strict_;
  }

  bool explain(Explanation& why) override {
    for (std::uint32_t i = 0; i < length(); ++i) {
      ++why.store.meter.checks;
      const Integer least = why.min(first(i));
      const Integer most = why.max(second(i));
      if (least < most) return false;
      const Integer gap = least > most ? 1 : 0;
      const Integer ceiling = first(i) == why.pivot() ? least - gap : most;
      why.at_least(first(i), ceiling + gap);
      why.at_most(second(i), ceiling);
      if (least > most) return true;
    }
    return strict_;
  }

 private:
  std::uint32_t length() const { return cells_.size() / 2; }
  Var first(std::uint32_t i) const { return cells_[i]; }
  Var second(std::uint32_t i) const { return cells_[length() + i]; }

  // Whether the lists would be out of order, were they equal up to place i.
  bool fails_after(std::uint32_t i, const Integers& integers, Meter& meter) const {
    meter.checks += 4;
    for (++i; i < length(); ++i, ++meter.checks) {
      const Integer excess = integers.min(first(i)) - integers.max(second(i));
      if (excess != 0) return excess > 0;
    }
    return strict_;
  }

  std::vector<Var> cells_;
  std::uint32_t equal_ = 0;  // so many places at the front are fixed and equal
  bool strict_;
};

}  // namespace

std::unique_ptr<Propagator> make_lex(std::vector<Var> cells, bool strict) {
  return std::make_unique<Lex>(std::move(cells), strict);
}

}  // namespace tupelo
