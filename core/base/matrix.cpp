#include "base/matrix.hpp"

#include <algorithm>

namespace tupelo {

bool cells_within(std::span<const std::int32_t> cells, std::int32_t least, std::uint32_t size) {
  std::uint32_t highest = 0;  // a cell below `least` wraps around to a large number
  for (const std::uint32_t cell : cells) highest = std::max(highest, cell - least);
  return cells.empty() || highest < size - least;
}

}  // namespace tupelo
