// Why a domain changed, or why propagation failed.
#pragma once

#include <cstdint>

namespace tupelo {

struct Cause {
  enum Kind : std::uint8_t { kDecision, kPropagator, kArc, kNogood, kClause, kLemma };

  // A constraint's number, or the place of a nogood, a clause or a lemma in its store.
  std::uint32_t index : 29 = 0;
  Kind kind : 3 = kDecision;
};

static_assert(sizeof(Cause) == sizeof(std::uint32_t));

}  // namespace tupelo
