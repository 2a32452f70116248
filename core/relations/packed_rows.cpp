#include "relations/packed_rows.hpp"

#include <algorithm>

namespace tupelo {

PackedRows::PackedRows(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter)
    : rows_(cells.width) {
  lay_out(cells, sizes);
  bits_.resize(((std::size_t{rows_} + 1) * words_ + kBlockWords - 1) / kBlockWords);
  const auto value = [&](std::uint32_t c, Row row) {
    return std::min(static_cast<Value>(cells[c][row]), sizes[c]);
  };
  for (const Field& field : fields_) {
    Word* word = words_of(bits_.data()) + field.word;
    for (Row row = 0; row < rows_; ++row) {
      word[std::size_t{row} * words_] |= bit(field.shift + value(field.column, row));
    }
    meter.checks += rows_;
    meter.poll_if_due();
  }
  for (Coded& coded : coded_) {
    coded.values.resize(rows_);
    for (Row row = 0; row < rows_; ++row) coded.values[row] = value(coded.column, row);
  }
}

PackedRows::~PackedRows() = default;

void PackedRows::lay_out(Columns cells, std::span<const std::uint32_t> sizes) {
  for (std::uint32_t c = 0; c < cells.height; ++c) {
    const bool starred = std::ranges::find(cells[c], kStar) != cells[c].end();
    const std::uint32_t width = sizes[c] + (starred ? 1 : 0);
    std::uint32_t start = field_at_.size();
    if (start % kWordBits + width > kWordBits) start = words_for(start) * kWordBits;
    if (width > kWordBits || start + width > kMostWords * kWordBits) {
      coded_.push_back({c, sizes[c], {}});
      continue;
    }
    const std::uint16_t shift = start % kWordBits;
    field_at_.resize(start + width, fields_.size());
    fields_.push_back({low_bits(sizes[c]) << shift, starred ? bit(shift + sizes[c]) : 0, c,
                       static_cast<std::uint16_t>(start / kWordBits), shift});
    values_[start / kWordBits] |= fields_.back().values;
  }
  words_ = std::max(1U, words_for(field_at_.size()));
  if (words_ > 2) words_ = blocks_for(field_at_.size()) * kBlockWords;
}

}  // namespace tupelo
