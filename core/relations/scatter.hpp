// A relation as a bit for every combination, in any layout.
#pragma once

#include <span>

#include "base/bits.hpp"

namespace tupelo {

// `allowed` has an entry for each combination, in lexicographic order. An allowed one sets the bit
// whose number is the sum of its values, each multiplied by its column's step.
void scatter_bits(std::span<const bool> allowed, std::span<const std::uint32_t> sizes,
                  std::span<const std::uint32_t> steps, Word* bits);

}  // namespace tupelo
