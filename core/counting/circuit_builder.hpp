// Leaves a circuit behind the search by components.
#pragma once

#include <memory>
#include <optional>

#include "counting/circuit.hpp"
#include "counting/order.hpp"
#include "counting/rules.hpp"
#include "propagation/network.hpp"

namespace tupelo::counting {

// The solutions over the first `width` variables, which must determine the others, unless that
// takes more than so many checks. component_search.hpp explains the other arguments. Past the
// budget it throws std::bad_alloc.
std::optional<Circuit> compile_circuit(Network& network, const Rules& rules, const Order& order,
                                       std::uint32_t width, std::size_t budget,
                                       std::uint64_t checks);

}  // namespace tupelo::counting
