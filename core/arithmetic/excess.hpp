// Explains a sum: the bounds of some of its terms already take it past a limit.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace tupelo {

// With sign 1 the sum is over the limit, and with -1 under it. Returns false if that is not so.
bool explain_excess(const Sum& sum, Integer sign, Integer limit, Explanation& why);

}  // namespace tupelo
