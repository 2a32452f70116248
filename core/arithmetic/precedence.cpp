// In a list, one integer does not occur until another has (Law and Lee, 2004).
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {

namespace {

class Precedence final : public Propagator {
 public:
  Precedence(std::span<const Var> variables, Integer earlier, Integer later)
      : Propagator(variables), earlier_(earlier), later_(later) {
    wakes = Wakes::kLater;
  }

  bool propagate(Store& store) override {
    Integers& integers = store.integers;
    const auto may_lead = [&](Var x) {
      ++store.meter.checks;
      return integers.find(x, earlier_) >= 0;
    };
    std::uint32_t i = first_;
    for (; i < scope.size(); ++i) {
      if (!integers.remove(scope[i], later_)) return false;
      if (may_lead(scope[i])) break;
    }
    if (i == scope.size() || store.domains.fixed(scope[i])) return mark_entailed(store);
    if (i != first_) store.trail.set(first_, i);
    for (const Var x : std::span(scope).subspan(i + 1)) {
      if (may_lead(x)) break;
      if (store.domains.fixed(x) && integers.min(x) == later_) {
        return integers.between(scope[i], earlier_, earlier_) && mark_entailed(store);
      }
    }
    return true;
  }

  bool explain(Explanation& why) override {
    for (const Var x : scope) {
      ++why.store.meter.checks;
      if (why.fixed(x) && why.min(x) == later_) {
        why.whole_domain(x);
        return true;
      }
      const Code a = why.code_of(x, earlier_);
      if (a >= 0 && why.contains(x, a)) return false;
      if (a >= 0) why.lost_value(x, a);
    }
    return false;
  }

 private:
  Integer earlier_;
  Integer later_;
  std::uint32_t first_ = 0;  // none before this place can have either integer
};

}  // namespace

std::unique_ptr<Propagator> make_precedence(std::span<const Var> variables, Integer earlier,
                                            Integer later) {
  return std::make_unique<Precedence>(variables, earlier, later);
}

}  // namespace tupelo
