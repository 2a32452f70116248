#include "state/integers.hpp"

namespace tupelo {

Integers::Integers(Domains& domains) : domains_(domains), numberings_(domains.count()) {}

Integers::~Integers() = default;

void Integers::number_by(std::span<const Var> variables, std::span<const Integer> ascending) {
  const std::vector<Integer>& list = lists_.emplace_back(ascending.begin(), ascending.end());
  for (const Var x : variables) numberings_[x] = {0, list};
}

}  // namespace tupelo
