// A binary table, as seen from one of its two variables.
#pragma once

#include <algorithm>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

// For each value of x, the values of y that support it.
class BitMatrix {
 public:
  template <class Allowed>
  BitMatrix(std::uint32_t x_size, std::uint32_t y_size, Allowed allowed)
      : words_(std::size_t{x_size} * words_for(y_size)) {
    std::vector<std::uint32_t> conflicts(y_size);
    for (Value a = 0; a < x_size; ++a) {
      Word* line = &words_[std::size_t{a} * words_for(y_size)];
      for (Value b = 0; b < y_size; ++b) {
        const bool pair = allowed(a, b);
        line[b / kWordBits] |= pair ? bit(b) : 0;
        conflicts[b] += pair ? 0 : 1;
      }
    }
    most_conflicts_ = std::ranges::max(conflicts);
  }

  const Word* words() const { return words_.data(); }
  // While x has more values than this, every value of y has a support.
  std::uint32_t most_conflicts() const { return most_conflicts_; }

 private:
  std::vector<Word> words_;
  std::uint32_t most_conflicts_;
};

}  // namespace tupelo
