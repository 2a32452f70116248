// A predicate too large to tabulate, checked once all but one of its variables are fixed (nFC0).

#include <utility>

#include "propagation/rule.hpp"

namespace tupelo {
namespace {

class ForwardCheck final : public Propagator {
 public:
  ForwardCheck(std::span<const Var> variables, Predicate holds)
      : Propagator(variables), holds_(std::move(holds)), tuple_(variables.size()) {
    exact_on_last = true;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    std::uint32_t open = kNone;
    for (std::uint32_t i = 0; i < scope.size(); ++i) {
      if (domains.fixed(scope[i])) continue;
      if (open != kNone) return true;
      open = i;
    }
    for (std::uint32_t i = 0; i < scope.size(); ++i) tuple_[i] = domains.min(scope[i]);
    if (open == kNone) open = 0;
    const Var x = scope[open];
    for (Value a = domains.min(x); a != kNone; a = domains.next(x, a + 1)) {
      tuple_[open] = a;
      ++store.meter.checks;
      if (!holds_(tuple_) && !domains.remove(x, a)) return false;
      store.meter.poll_after_long_step();
    }
    return true;
  }

 private:
  Predicate holds_;
  std::vector<Value> tuple_;
};

}  // namespace

std::unique_ptr<Propagator> make_forward_check(std::span<const Var> scope, Predicate holds) {
  return std::make_unique<ForwardCheck>(scope, std::move(holds));
}

}  // namespace tupelo
