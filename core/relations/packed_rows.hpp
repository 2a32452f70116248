// A relation seen by row.
//
// Columns with few values are *packed*: each has a field with a bit for every value, and a row sets
// one bit in each field. One AND then tells whether a row is valid, and an OR over the valid rows
// gives all the supported values at once. The other columns are *coded*: a number for each row.
// In both, a wildcard is one more value, just past the domain, that is never removed.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/block.hpp"
#include "base/matrix.hpp"
#include "base/meter.hpp"
#include "state/domains.hpp"

namespace tupelo {

class PackedRows {
 public:
  struct Field {
    Word values;  // its bits, without the wildcard's
    Word star;    // the wildcard's bit, or 0
    std::uint32_t column;
    std::uint16_t word;
    std::uint16_t shift;
  };
  struct Coded {
    std::uint32_t column;
    Value star;
    std::vector<Value> values;
  };

  PackedRows(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter);
  ~PackedRows();

  std::uint32_t rows() const { return rows_; }
  // The length of a row: 1, 2 or a multiple of 4.
  std::uint32_t words() const { return words_; }
  // The same, without the padding.
  std::uint32_t used_words() const { return words_for(field_at_.size()); }
  const Word* row(std::size_t number) const { return words_of(bits_.data()) + number * words_; }
  // The rows end to end, and after them one with no bit set.
  const Block* bits() const { return bits_.data(); }
  std::span<const Field> fields() const { return fields_; }
  std::span<const Coded> coded() const { return coded_; }

  // Columns that would make a row longer than this are coded.
  static constexpr std::uint32_t kMostWords = 16;

  // The domains of a scope, laid out as a row is.
  template <std::size_t kWords>
  struct View {
    std::array<Word, kWords> present{};
    std::array<Word, kWords> absent{};
  };

  template <std::size_t kWords>
  View<kWords> view(const Domains& domains, std::span<const Var> scope) const {
    View<kWords> view;
    for (const Field& field : fields_) {
      view.present[kWords == 1 ? 0 : field.word] |= domains.word(scope[field.column])
                                                    << field.shift;
    }
    for (std::size_t w = 0; w < kWords; ++w) view.absent[w] = view.present[w] ^ values_[w];
    return view;
  }

  // Removes the values in word `w` of a row that are present but not supported.
  void keep(Domains& domains, std::span<const Var> scope, std::uint32_t w, Word present,
            Word supported) const {
    for (Word lost = present & ~supported; lost != 0;) {
      const Field& field = fields_[field_at_[w * kWordBits + first_bit(lost)]];
      lost &= ~field.values;
      if ((supported & field.star) == 0)
        domains.keep(scope[field.column], supported >> field.shift);
    }
  }

 private:
  void lay_out(Columns cells, std::span<const std::uint32_t> sizes);

  std::uint32_t rows_;
  std::uint32_t words_ = 0;
  std::array<Word, kMostWords> values_{};
  std::vector<Field> fields_;
  std::vector<std::uint16_t> field_at_;
  std::vector<Coded> coded_;
  std::vector<Block> bits_;
};

}  // namespace tupelo
