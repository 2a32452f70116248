// A predicate too large to tabulate, checked once all but one of its variables are fixed (nFC0).

#include <utility>

#include "base/require.hpp"
#include "propagation/rule.hpp"

namespace tupelo {
namespace {

template <class Test>
class ForwardCheck final : public Propagator {
 public:
  ForwardCheck(std::span<const Var> variables, Test holds)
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
    return filter(store, open == kNone ? 0 : open, holds_);
  }

 private:
  bool filter(Store& store, std::uint32_t open, const Predicate& holds) {
    const Var x = scope[open];
    for (Value a = store.domains.min(x); a != kNone; a = store.domains.next(x, a + 1)) {
      tuple_[open] = a;
      ++store.meter.checks;
      if (!holds(tuple_) && !store.domains.remove(x, a)) return false;
      store.meter.poll_after_long_step();
    }
    return true;
  }

  bool filter(Store& store, std::uint32_t open, const ArrayPredicate& holds) {
    const std::vector<char> answers = holds(tuple_, open);
    require(answers.size() == store.domains.capacity(scope[open]), "a wrong number of answers");
    Word* allowed = store.zeroed_words(answers.size());
    for (Value a = 0; a < answers.size(); ++a) {
      if (answers[a] != 0) set_bit(allowed, a);
    }
    store.meter.checks += answers.size();
    store.meter.poll_after_long_step();
    // What is left is allowed, so Python need not be asked again.
    return store.domains.keep(scope[open], allowed) && mark_entailed(store);
  }

  Test holds_;
  std::vector<Value> tuple_;
};

}  // namespace

std::unique_ptr<Propagator> make_forward_check(std::span<const Var> scope, Predicate holds) {
  return std::make_unique<ForwardCheck<Predicate>>(scope, std::move(holds));
}

std::unique_ptr<Propagator> make_forward_check(std::span<const Var> scope, ArrayPredicate holds) {
  return std::make_unique<ForwardCheck<ArrayPredicate>>(scope, std::move(holds));
}

}  // namespace tupelo
