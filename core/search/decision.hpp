// One side of a choice: x = a, x != a, x <= a or x >= a.
#pragma once

#include "state/domains.hpp"

namespace tupelo {

struct Decision {
  enum class Kind : std::uint8_t { kEqual, kNotEqual, kAtMost, kAtLeast };

  Var var;
  Kind kind;
  Code value;

  bool operator==(const Decision&) const = default;

  // The lower half of what is left of a variable that is not fixed.
  static Decision lower_half(const Domains& domains, Var x) {
    const Code low = domains.low(x);
    return {x, Kind::kAtMost, low + (domains.high(x) - low) / 2};
  }

  // In how many ways the search could go here, of which this is one.
  std::uint32_t ways(const Domains& domains) const {
    return kind == Kind::kEqual ? domains.size(var) : 2;
  }

  bool holds(const Domains& domains) const {
    if (kind == Kind::kEqual) return domains.fixed(var) && domains.holds(var, value);
    if (kind == Kind::kNotEqual) return !domains.holds(var, value);
    return kind == Kind::kAtMost ? domains.high(var) <= value : domains.low(var) >= value;
  }

  // Returns false if it would leave the variable no value.
  bool take(Domains& domains) const {
    if (kind == Kind::kEqual) return domains.assign(var, value);
    if (kind == Kind::kNotEqual) return domains.remove(var, value);
    return kind == Kind::kAtMost ? domains.at_most(var, value) : domains.at_least(var, value);
  }

  Decision opposite() const {
    if (kind == Kind::kAtMost) return {var, Kind::kAtLeast, value + 1};
    if (kind == Kind::kAtLeast) return {var, Kind::kAtMost, value - 1};
    return {var, kind == Kind::kEqual ? Kind::kNotEqual : Kind::kEqual, value};
  }
};

}  // namespace tupelo
