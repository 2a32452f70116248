#include "heuristics/weighted_rows.hpp"

namespace tupelo {

WeightedRows::WeightedRows(Columns columns, std::span<const float> row_weights)
    : cells(std::size_t{columns.height} * columns.width),
      weights(row_weights.begin(), row_weights.end()) {
  for (std::size_t c = 0; c < columns.height; ++c) {
    for (std::size_t row = 0; row < columns.width; ++row) {
      cells[row * columns.height + c] = columns[c][row];
    }
  }
}

}  // namespace tupelo
