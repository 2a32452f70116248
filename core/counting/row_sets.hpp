// A table of allowed rows as bitsets, to tell which rows are left and what they still say.
#pragma once

#include <span>
#include <vector>

#include "base/bits.hpp"
#include "base/matrix.hpp"
#include "base/meter.hpp"

namespace tupelo::counting {

// Some rows, as the words of a bitset that are not zero.
struct RowWord {
  std::uint32_t index;
  Word rows;

  bool operator==(const RowWord&) const = default;
};
using Rows = std::vector<RowWord>;

std::uint64_t count_rows(const Rows& rows);

class RowSets {
 public:
  // Whether a table is small enough to be given these bitsets.
  static bool fit(Columns cells, std::span<const std::uint32_t> sizes);

  RowSets(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter);

  std::uint32_t arity() const { return sizes_.size(); }
  std::uint32_t size(std::uint32_t c) const { return sizes_[c]; }
  // Each distinct row once.
  const Rows& all() const { return all_; }
  bool has_stars() const { return has_stars_; }

  // Whether a row has wildcards everywhere but in column c, as for the condition of a table.
  bool is_guard(std::uint32_t c) const { return guards_[c]; }

  // Whether one of `rows` has the value in column c, or has a wildcard there.
  bool names(const Rows& rows, std::uint32_t c, Value a) const { return meets(rows, set(c, a)); }
  bool some_star(const Rows& rows, std::uint32_t c) const { return meets(rows, stars(c)); }
  bool all_stars(const Rows& rows, std::uint32_t c) const;
  // Whether a row has anything but a wildcard in column c.
  bool mentions(Row row, std::uint32_t c) const { return !test_bit(stars(c), row); }

  // Keeps the rows that allow one of the values in column c. Returns the work done.
  std::uint64_t keep(Rows& rows, std::uint32_t c, std::span<const Word> values) const;

  // Whether the rows left by some domains, of these sizes, allow every combination of them.
  // It may miss that where it takes rows with different wildcards.
  bool cover(const Rows& rows, std::span<const std::uint32_t> left) const;

 private:
  const Word* set(std::uint32_t c, Value a) const { return &bits_[(firsts_[c] + a) * words_]; }
  const Word* stars(std::uint32_t c) const { return set(c, sizes_[c]); }
  void find_guards();
  static bool meets(const Rows& rows, const Word* set);

  std::vector<std::uint32_t> sizes_;
  std::vector<std::size_t> firsts_;  // a column has a set for each value, then one for wildcards
  std::size_t words_;
  std::vector<Word> bits_;
  Rows all_;
  std::vector<bool> guards_;
  bool has_stars_ = false;
};

}  // namespace tupelo::counting
