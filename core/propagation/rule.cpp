#include "propagation/rule.hpp"

#include <utility>

namespace tupelo {
namespace {

class RulePropagator final : public Propagator {
 public:
  RulePropagator(std::span<const Var> variables, std::unique_ptr<Rule> rule)
      : Propagator(variables), rule_(std::move(rule)) {}

  // One pass is enough: a value with no support is in no other value's support.
  bool propagate(Store& store) override {
    const View view(store.domains, scope);
    for (std::uint32_t i = 0; i < scope.size(); ++i) {
      if (!rule_->revise(store, view, i)) return false;
    }
    return true;
  }

 private:
  std::unique_ptr<Rule> rule_;
};

}  // namespace

std::unique_ptr<Propagator> make_rule_propagator(std::span<const Var> scope,
                                                 std::unique_ptr<Rule> rule) {
  return std::make_unique<RulePropagator>(scope, std::move(rule));
}

}  // namespace tupelo
