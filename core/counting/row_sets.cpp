#include "counting/row_sets.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace tupelo::counting {
namespace {

// The bitset of the rows that repeat no earlier one.
std::vector<Word> distinct_rows(Columns cells) {
  std::vector<Word> hashes(cells.width);
  for (std::uint32_t c = 0; c < cells.height; ++c) {
    const std::span<const std::int32_t> column = cells[c];
    for (Row row = 0; row < cells.width; ++row) {
      hashes[row] = (std::rotl(hashes[row], 23) + column[row]) * 0x9E3779B97F4A7C15;
    }
  }
  const auto same = [&](Row a, Row b) {
    if (hashes[a] != hashes[b]) return false;
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      if (cells[c][a] != cells[c][b]) return false;
    }
    return true;
  };
  std::vector<Row> slots(std::bit_ceil(2 * std::size_t{cells.width}), kNone);
  std::vector<Word> distinct(words_for(cells.width));
  for (Row row = 0; row < cells.width; ++row) {
    std::size_t slot = (hashes[row] >> 32) & (slots.size() - 1);
    while (slots[slot] != kNone && !same(slots[slot], row)) slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] != kNone) continue;
    slots[slot] = row;
    set_bit(distinct.data(), row);
  }
  return distinct;
}

}  // namespace

std::uint64_t count_rows(const Rows& rows) {
  std::uint64_t count = 0;
  for (const RowWord& word : rows) count += count_bits(word.rows);
  return count;
}

bool RowSets::fit(Columns cells, std::span<const std::uint32_t> sizes) {
  constexpr std::uint64_t kAlways = 1 << 12;
  constexpr std::uint64_t kMostWords = 1 << 22;
  constexpr std::uint64_t kWordsPerCell = 16;
  const std::uint64_t words =
      std::reduce(sizes.begin(), sizes.end(), std::uint64_t{sizes.size()}) * words_for(cells.width);
  const std::uint64_t fair = kWordsPerCell * cells.width * cells.height + kAlways * cells.height;
  return words <= std::min(kMostWords, fair);
}

RowSets::RowSets(Columns cells, std::span<const std::uint32_t> sizes, Meter& meter)
    : sizes_(sizes.begin(), sizes.end()), firsts_{0}, words_(words_for(cells.width)) {
  for (const std::uint32_t size : sizes) firsts_.push_back(firsts_.back() + size + 1);
  bits_.resize(firsts_.back() * words_ + 1);
  for (std::uint32_t c = 0; c < cells.height; ++c) {
    const std::span<const std::int32_t> column = cells[c];
    Word* first = &bits_[firsts_[c] * words_];
    for (Row row = 0; row < cells.width; ++row) {
      set_bit(first + std::min<Value>(column[row], sizes[c]) * words_, row);
    }
    meter.charge(cells.width);
  }
  const std::vector<Word> distinct = distinct_rows(cells);
  for (std::uint32_t w = 0; w < words_; ++w) {
    if (distinct[w] != 0) all_.push_back({w, distinct[w]});
  }
  for (std::uint32_t c = 0; c < cells.height; ++c) has_stars_ |= some_star(all_, c);
  find_guards();
}

void RowSets::find_guards() {
  guards_.resize(arity());
  for (const auto [index, rows] : has_stars_ ? std::span(all_) : std::span<RowWord>()) {
    Word once = 0;
    Word twice = 0;
    for (std::uint32_t c = 0; c < arity(); ++c) {
      twice |= once & ~stars(c)[index];
      once |= ~stars(c)[index];
    }
    for (std::uint32_t c = 0; c < arity(); ++c) {
      if ((rows & ~twice & ~stars(c)[index]) != 0) guards_[c] = true;
    }
  }
}

bool RowSets::meets(const Rows& rows, const Word* set) {
  return std::ranges::any_of(rows,
                             [&](RowWord word) { return (word.rows & set[word.index]) != 0; });
}

bool RowSets::all_stars(const Rows& rows, std::uint32_t c) const {
  const Word* set = stars(c);
  return std::ranges::all_of(rows,
                             [&](RowWord each) { return (each.rows & ~set[each.index]) == 0; });
}

std::uint64_t RowSets::keep(Rows& rows, std::uint32_t c, std::span<const Word> values) const {
  std::uint64_t work = 0;
  std::size_t kept = 0;
  const Word* first = set(c, 0);
  for (const auto [index, before] : rows) {
    Word allowing = stars(c)[index];
    for_each_bit(values, [&, at = index](Value a) {
      allowing |= first[a * words_ + at];
      ++work;
    });
    rows[kept] = {index, before & allowing};
    kept += (before & allowing) != 0 ? 1 : 0;
  }
  rows.resize(kept);
  return work;
}

bool RowSets::cover(const Rows& rows, std::span<const std::uint32_t> left) const {
  // One row may do so with its wildcards.
  for (auto [index, covering] : has_stars_ ? std::span(rows) : std::span<const RowWord>()) {
    for (std::uint32_t c = 0; c < arity() && covering != 0; ++c) {
      if (left[c] > 1) covering &= stars(c)[index];
    }
    if (covering != 0) return true;
  }
  // Distinct rows with the same wildcards do if they are as many as the combinations.
  const std::uint64_t count = count_rows(rows);
  std::uint64_t combinations = 1;
  for (std::uint32_t c = 0; c < arity() && combinations <= count; ++c) {
    if (!has_stars_ || !some_star(rows, c)) {
      combinations *= left[c];
    } else if (!all_stars(rows, c)) {
      return false;
    }
  }
  return combinations == count;
}

}  // namespace tupelo::counting
