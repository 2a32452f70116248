#include "relations/combinations.hpp"

#include <algorithm>
#include <utility>

#include "base/require.hpp"

namespace tupelo {

void Combinations::fill(Columns cells, std::span<const std::uint32_t> sizes, bool allowed,
                        Meter& meter) {
  constexpr std::size_t kMost = 1 << 24;
  std::size_t size = 1;
  steps_.resize(sizes.size());
  for (std::size_t c = sizes.size(); c-- > 0;) {
    steps_[c] = std::exchange(size, size * sizes[c]);
    require(size <= kMost, "too many combinations");
  }
  const std::uint8_t matched = allowed ? 1 : 0;
  flags_.assign(size, 1 - matched);
  meter.charge(size);
  for (std::uint32_t row = 0; row < cells.width; ++row) {
    std::uint32_t first = 0;
    bool starred = false;
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      starred |= cells[c][row] == kStar;
      first += std::max(cells[c][row], 0) * steps_[c];
    }
    flags_[first] = matched;
    if (!starred) continue;
    distances_.assign(1, 0);
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      if (cells[c][row] == kStar) spread(sizes[c], steps_[c]);
    }
    for (const std::uint32_t distance : distances_) flags_[first + distance] = matched;
    if (distances_.size() == size) return;
    meter.charge(distances_.size());
  }
}

// Repeats the distances for each further value of a wildcard.
void Combinations::spread(std::uint32_t size, std::uint32_t step) {
  const std::size_t before = distances_.size();
  distances_.resize(before * size);
  for (std::size_t i = before; i < distances_.size(); ++i) {
    distances_[i] = distances_[i - before] + step;
  }
}

Columns Combinations::rows(std::span<const std::uint32_t> sizes) {
  const std::uint32_t count = std::ranges::count(flags_, 1);
  cells_.resize(sizes.size() * count);
  for (std::uint32_t place = 0, row = 0; row < count; ++place) {
    if (flags_[place] == 0) continue;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
      cells_[c * count + row] = static_cast<std::int32_t>(place / steps_[c] % sizes[c]);
    }
    ++row;
  }
  return {cells_.data(), static_cast<std::uint32_t>(sizes.size()), count};
}

}  // namespace tupelo
