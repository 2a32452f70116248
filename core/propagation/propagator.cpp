#include "propagation/propagator.hpp"

#include <algorithm>

namespace tupelo {

Propagator::Propagator(std::span<const Var> variables)
    : scope(variables.begin(), variables.end()) {}

Propagator::~Propagator() = default;

std::vector<Var> distinct(std::vector<Var> variables, std::initializer_list<Var> more) {
  variables.insert(variables.end(), more);
  std::ranges::sort(variables);
  variables.erase(std::ranges::unique(variables).begin(), variables.end());
  return variables;
}

}  // namespace tupelo
