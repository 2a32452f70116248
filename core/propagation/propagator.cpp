#include "propagation/propagator.hpp"

#include <algorithm>

namespace tupelo {

Propagator::Propagator(std::span<const Var> variables)
    : scope(variables.begin(), variables.end()) {}

Propagator::~Propagator() = default;

void Propagator::describe(const Store& store, Residual& residual) const {
  for (const Var x : scope) residual.bind_or_note(store.domains, x);
  if (exact_on_last && residual.bound.size() == 1) residual.clear();
}

std::vector<Var> distinct(std::vector<Var> variables, std::initializer_list<Var> more) {
  variables.insert(variables.end(), more);
  std::ranges::sort(variables);
  variables.erase(std::ranges::unique(variables).begin(), variables.end());
  return variables;
}

}  // namespace tupelo
