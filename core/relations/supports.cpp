#include "relations/supports.hpp"

#include <algorithm>

namespace tupelo {

Supports::Supports(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter)
    : rows_(cells.width), blocks_(blocks_for(cells.width)) {
  for (std::uint32_t c = 0; c < cells.height; ++c) {
    const bool starred = std::ranges::find(cells[c], kStar) != cells[c].end();
    columns_.push_back({sets_, starred ? sets_ + sizes[c] : kNone, domain_words_});
    sets_ += sizes[c] + (starred ? 1 : 0);
    domain_words_ += words_for(sizes[c]);
  }
  bits_.reserve(std::size_t{sets_} * blocks_);
  for (std::uint32_t c = 0; c < cells.height; ++c) {
    const Column& column = columns_[c];
    bits_.resize((column.first_set + sizes[c] + (column.star_set != kNone ? 1UL : 0)) * blocks_);
    const std::span<const std::int32_t> line = cells[c];
    for (Row row = 0; row < rows_; ++row) {
      const std::size_t set = line[row] == kStar ? column.star_set : column.first_set + line[row];
      set_bit(words_of(&bits_[set * blocks_]), row);
    }
    meter.checks += rows_;
    meter.poll_if_due();
  }
}

Supports::~Supports() = default;

}  // namespace tupelo
