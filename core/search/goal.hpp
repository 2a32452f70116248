// What to optimise. coding/formulas/primitives.py has the same record.
#pragma once

#include <utility>
#include <vector>

#include "state/integers.hpp"

namespace tupelo {

struct Goal {
  Var variable;
  bool maximize;
  std::vector<Var> better_high;  // those whose high values should be tried first
  // The variable's integer is the constant plus these weighted variables.
  std::vector<std::pair<Integer, Var>> terms;
  Integer constant;
  Var originals;            // how many of the variables are the user's own
  std::vector<Var> spares;  // intervals with one value, that no constraint has
};

}  // namespace tupelo
