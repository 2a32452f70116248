#include "relations/scatter.hpp"

#include <vector>

namespace tupelo {

void scatter_bits(std::span<const bool> allowed, std::span<const std::uint32_t> sizes,
                  std::span<const std::uint32_t> steps, Word* bits) {
  std::vector<Value> row(sizes.size());
  std::size_t first = 0;  // the bit of `row`, whose last value stays 0
  for (const bool* line = allowed.data(); line != allowed.data() + allowed.size();
       line += sizes.back()) {
    for (Value a = 0; a < sizes.back(); ++a) {
      const std::size_t place = first + std::size_t{a} * steps.back();
      bits[place / kWordBits] |= Word{line[a]} << (place % kWordBits);
    }
    for (std::size_t c = sizes.size() - 1; c-- > 0; row[c] = 0) {
      first += steps[c];
      if (++row[c] < sizes[c]) break;
      first -= std::size_t{sizes[c]} * steps[c];
    }
  }
}

}  // namespace tupelo
