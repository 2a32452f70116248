// Solutions that a search hands over together. They differ only in the variables still open.
#pragma once

#include <optional>
#include <span>

#include "base/bits.hpp"

namespace tupelo {

struct Bundle {
  std::span<const Var> open;
  // A byte of each row for each open variable. Unless they are given, every combination counts.
  std::optional<std::span<const Word>> rows;

  static constexpr std::uint32_t kMostListed = sizeof(Word);

  static Word with(Word row, std::uint32_t place, Value a) { return row | Word{a} << (8 * place); }
  static Value value(Word row, std::uint32_t place) { return (row >> (8 * place)) & 0xFF; }
};

}  // namespace tupelo
