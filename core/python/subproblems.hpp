// A subproblem as plain Python data, which can be queued and pickled.
#pragma once

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "python/validation.hpp"
#include "search/subproblem.hpp"

namespace tupelo::python {

// The share, the conditions as (variable, kind, value), and the nogoods.
using PlainSubproblem = std::tuple<double, std::vector<std::tuple<Var, std::uint8_t, Code>>,
                                   std::vector<std::vector<std::pair<Var, Value>>>>;

inline PlainSubproblem to_plain(const Subproblem& subproblem) {
  PlainSubproblem plain;
  auto& [share, conditions, nogoods] = plain;
  share = subproblem.share;
  for (const auto [x, kind, a] : subproblem.conditions) {
    conditions.emplace_back(x, static_cast<std::uint8_t>(kind), a);
  }
  for (const Nogood& nogood : subproblem.nogoods) {
    nogoods.emplace_back();
    for (const auto [x, a] : nogood) nogoods.back().emplace_back(x, a);
  }
  return plain;
}

inline std::optional<PlainSubproblem> to_plain(const std::optional<Subproblem>& subproblem) {
  return subproblem ? std::optional(to_plain(*subproblem)) : std::nullopt;
}

inline std::vector<PlainSubproblem> to_plain(const std::vector<Subproblem>& subproblems) {
  std::vector<PlainSubproblem> plain;
  plain.reserve(subproblems.size());
  for (const Subproblem& each : subproblems) plain.push_back(to_plain(each));
  return plain;
}

inline Subproblem checked_subproblem(const Domains& domains, const PlainSubproblem& plain) {
  const auto& [share, conditions, nogoods] = plain;
  Subproblem subproblem{share, {}, {}};
  for (const auto& [x, number, a] : conditions) {
    const auto kind = static_cast<Decision::Kind>(number);
    require(x < domains.count() && kind <= Decision::Kind::kAtLeast, "a wrong condition");
    require(kind >= Decision::Kind::kAtMost || (a >= 0 && a < bitset_size(domains, x)),
            "a wrong value");
    subproblem.conditions.push_back({x, kind, a});
  }
  for (const auto& nogood : nogoods) {
    subproblem.nogoods.emplace_back();
    for (const auto& [x, a] : nogood) {
      require(a < bitset_size(domains, x), "a wrong nogood");
      subproblem.nogoods.back().push_back({x, a});
    }
  }
  return subproblem;
}

}  // namespace tupelo::python
