// A binary table, as seen from one of its two variables.
#pragma once

#include <vector>

#include "base/bits.hpp"
#include "base/matrix.hpp"

namespace tupelo {

// For each value of x, the values of y that support it.
class BitMatrix {
 public:
  // x is the variable of the lines of `allowed`, or if `transposed` that of its columns.
  BitMatrix(Matrix<bool> allowed, bool transposed);

  const Word* words() const { return words_.data(); }
  // While x has more values than this, every value of y has a support.
  std::uint32_t most_conflicts() const { return most_conflicts_; }

 private:
  std::vector<Word> words_;
  std::uint32_t most_conflicts_;
};

}  // namespace tupelo
