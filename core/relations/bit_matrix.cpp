#include "relations/bit_matrix.hpp"

#include <algorithm>

namespace tupelo {

BitMatrix::BitMatrix(Matrix<bool> allowed, bool transposed) {
  const std::size_t x_size = transposed ? allowed.width : allowed.height;
  const std::size_t y_size = transposed ? allowed.height : allowed.width;
  const std::size_t x_step = transposed ? 1 : allowed.width;
  const std::size_t y_step = transposed ? allowed.width : 1;
  words_.resize(x_size * words_for(y_size));
  std::vector<std::uint32_t> conflicts(y_size);
  for (Value a = 0; a < x_size; ++a) {
    Word* line = &words_[std::size_t{a} * words_for(y_size)];
    for (Value b = 0; b < y_size; ++b) {
      const bool pair = allowed.cells[a * x_step + b * y_step];
      line[b / kWordBits] |= pair ? bit(b) : 0;
      conflicts[b] += pair ? 0 : 1;
    }
  }
  most_conflicts_ = std::ranges::max(conflicts);
}

}  // namespace tupelo
