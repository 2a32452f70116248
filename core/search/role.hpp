// What a variable is to the search. coding/network.py has the same list.
#pragma once

#include <cstdint>

namespace tupelo {

enum class Role : std::uint8_t {
  kDecision,   // the search branches on it
  kDependent,  // fixed once the decisions are; it keeps its constraints open
  kFactor,     // a piecewise group: a second view of other variables, so it counts for nothing
};

}  // namespace tupelo
