// A view of a two-dimensional array that someone else owns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace tupelo {

template <class Cell>
struct Matrix {
  const Cell* cells;
  std::uint32_t height;
  std::uint32_t width;

  std::span<const Cell> operator[](std::size_t line) const { return {cells + line * width, width}; }
};

// A table's cells, one line for each column. A cell is a value, or `kStar` for any value.
using Columns = Matrix<std::int32_t>;
constexpr std::int32_t kStar = -1;

// Whether every cell is at least `least`, which is 0 or kStar, and less than `size`.
bool cells_within(std::span<const std::int32_t> cells, std::int32_t least, std::uint32_t size);

}  // namespace tupelo
