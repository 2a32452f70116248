// The linear inequalities that each kind of arithmetic implies, for the guard against creep.
//
// Each function takes the arguments of its propagator.
#pragma once

#include "arithmetic/arithmetic.hpp"
#include "propagation/creep.hpp"

namespace tupelo {

Relaxation relax_linear(Sum sum, Integer lower, Integer upper, bool differs,
                        std::optional<Literal> condition);
Relaxation relax_comparison(Var x, Var y, Integer gap, bool equal, Literal truth);
Relaxation relax_product(Var x, Var y, Var z);
Relaxation relax_maximum(std::vector<Var> items, Var result, Integer sign);
Relaxation relax_element(Var index, std::vector<Var> items, Var result);
Relaxation relax_all_different(std::vector<Var> variables);
Relaxation relax_lex(std::vector<Var> cells, bool strict);

}  // namespace tupelo
