// A table spelt out: whether it allows each combination of values, in lexicographic order.
#pragma once

#include <span>
#include <vector>

#include "base/matrix.hpp"
#include "base/meter.hpp"

namespace tupelo {

// One object can serve many tables in turn. What it returns lasts until the next.
class Combinations {
 public:
  void fill(Columns cells, std::span<const std::uint32_t> sizes, bool allowed, Meter& meter);

  std::span<const bool> allowed() const {
    return {reinterpret_cast<const bool*>(flags_.data()), flags_.size()};
  }
  // The allowed combinations as rows.
  Columns rows(std::span<const std::uint32_t> sizes);

 private:
  void spread(std::uint32_t size, std::uint32_t step);

  std::vector<std::uint8_t> flags_;
  std::vector<std::uint32_t> steps_;
  std::vector<std::uint32_t> distances_;  // from a row's first combination to each of its own
  std::vector<std::int32_t> cells_;
};

}  // namespace tupelo
