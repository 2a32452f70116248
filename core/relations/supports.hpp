// A relation seen by value: for each value of each column, the bitset of the rows that hold it.
#pragma once

#include <span>
#include <vector>

#include "base/block.hpp"
#include "base/matrix.hpp"
#include "base/meter.hpp"

namespace tupelo {

class Supports {
 public:
  struct Column {
    std::uint32_t first_set;   // the number of value 0's bitset
    std::uint32_t star_set;    // the number of the bitset of its wildcard rows, or kNone
    std::uint32_t first_word;  // where its domain starts, when all are laid end to end
  };

  Supports(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter);
  ~Supports();

  std::uint32_t rows() const { return rows_; }
  std::uint32_t blocks() const { return blocks_; }
  std::uint32_t sets() const { return sets_; }
  std::uint32_t domain_words() const { return domain_words_; }
  const Column& column(std::uint32_t c) const { return columns_[c]; }
  const Block* set(std::size_t number) const { return &bits_[number * blocks_]; }

 private:
  std::uint32_t rows_;
  std::uint32_t blocks_;
  std::uint32_t sets_ = 0;
  std::uint32_t domain_words_ = 0;
  std::vector<Column> columns_;
  std::vector<Block> bits_;
};

}  // namespace tupelo
