// The frequency constraints of the paper's section 6.3.2, for either engine.
#pragma once

#include <memory>
#include <vector>

#include "propagation/rule.hpp"

namespace tupelo {

// For each position of a scope, the frequency that each value stands for.
using Frequencies = std::vector<std::vector<std::int64_t>>;

// Frequencies and gaps stay below this, so that no sum overflows.
constexpr std::int64_t kFarFrequency = std::int64_t{1} << 61;
// The work of a separation doubles with each variable.
constexpr std::uint32_t kMostSeparated = 12;

std::unique_ptr<Rule> make_co_channel(Frequencies frequencies);

std::unique_ptr<Rule> make_separation(Frequencies frequencies, std::int64_t gap, std::uint32_t wide,
                                      std::int64_t wide_gap);

}  // namespace tupelo
