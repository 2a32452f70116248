// The domain of a hidden variable as a short run of packed rows, tested four at a time.
//
// A pass stores nothing: an invalid row stays where it is and fails the test again. Only once half
// are invalid are the others copied to a new run, so all the runs together are at most twice the
// first, and backtracking goes back to an older one.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <type_traits>
#include <vector>

#include "base/lanes.hpp"
#include "relations/packed_rows.hpp"
#include "state/store.hpp"

namespace tupelo {

// For relations with no coded column. A *group* is four rows: a block for each word of a row.
class RowScan {
 public:
  RowScan(const PackedRows& packed, std::span<const Var> scope)
      : packed_(packed), scope_(scope), words_(packed.used_words()) {}

  bool in_use() const { return groups_ != kNone; }
  std::uint32_t length() const { return rows_; }

  void take_all() {
    std::vector<Row> all(packed_.rows());
    std::iota(all.begin(), all.end(), 0);
    groups_ = write_run<0>(0, all, [&](Row row) { return packed_.row(row); }, 1);
  }

  // Takes over from a bitset that has `length` rows, until the search backtracks.
  void take(Store& store, std::span<const Word> live, std::uint32_t length) {
    Row* rows = store.numbers.room(length + kListSlack);
    list_bits(live, rows);
    const auto source = [first = packed_.row(0), step = packed_.words()](std::size_t row) {
      return first + row * step;
    };
    store.meter.checks += length;
    store.trail.set(groups_, by_length([&](auto words) {
                      return write_run<words()>(0, {rows, length}, source, 1);
                    }));
  }

  bool revise(Store& store, std::uint64_t /*since*/) {
    return by_length([&](auto words) { return revise<words()>(store); }) != 0;
  }

  // Adds to `counts` the rows with each value in one column.
  void count_values(const Domains& domains, std::uint32_t column, float* counts) const {
    const auto view = packed_.view<PackedRows::kMostWords>(domains, scope_);
    const PackedRows::Field& field = packed_.fields()[column];
    for (std::uint32_t i = 0; i < groups_ * kBlockWords; ++i) {
      const Word* row = words_of(group(i / kBlockWords)) + i % kBlockWords;
      Word clash = 0;
      for (std::uint32_t w = 0; w < words_; ++w) clash |= row[w * kBlockWords] & view.absent[w];
      const Word value = (row[field.word * kBlockWords] & field.values) >> field.shift;
      if (clash == 0 && value != 0) ++counts[first_bit(value)];
    }
  }

 private:
  // A run this short is not worth copying.
  static constexpr std::uint32_t kShortestRun = 3;
  // What a call costs before it has looked at a row.
  static constexpr std::uint32_t kFixedChecks = 16;

  // Calls `kernel` with the length of a row as a constant: 0 if it is too long for the registers.
  template <class Kernel>
  std::uint32_t by_length(Kernel kernel) {
    switch (words_) {
      case 1: return kernel(std::integral_constant<std::uint32_t, 1>());
      case 2: return kernel(std::integral_constant<std::uint32_t, 2>());
      case 3: return kernel(std::integral_constant<std::uint32_t, 3>());
      case 4: return kernel(std::integral_constant<std::uint32_t, 4>());
      default: return kernel(std::integral_constant<std::uint32_t, 0>());
    }
  }

  // Copies rows, whose words lie `stride` apart, and returns the number of groups that they fill.
  template <std::uint32_t kWords, class Source>
  std::uint32_t write_run(std::size_t first, std::span<const Row> rows, Source source,
                          std::size_t stride) {
    const std::size_t words = kWords != 0 ? kWords : words_;
    const std::size_t groups = (rows.size() + kBlockWords - 1) / kBlockWords;
    if (blocks_.size() < (first + groups) * words) blocks_.resize((first + groups) * words);
    Word* to = words_of(blocks_.data() + first * words);
    for (std::size_t g = 0; g < groups; ++g, to += words * kBlockWords) {
      const auto from = [&](std::size_t lane) {
        return source(rows[std::min(g * kBlockWords + lane, rows.size() - 1)]);
      };
      if (kWords > 2 && stride == 1) {  // each row is one block
        std::array<Block, kBlockWords> square;
        for (std::size_t lane = 0; lane < kBlockWords; ++lane) {
          square[lane] = *reinterpret_cast<const Block*>(from(lane));
        }
        transpose(square);
        for (std::size_t w = 0; w < kWords; ++w) reinterpret_cast<Block*>(to)[w] = square[w];
        continue;
      }
      for (std::size_t lane = 0; lane < kBlockWords; ++lane) {
        const Word* row = from(lane);
        for (std::size_t w = 0; w < words; ++w) to[w * kBlockWords + lane] = row[w * stride];
      }
    }
    return groups;
  }

  const Block* group(std::size_t g) const { return blocks_.data() + (first_ + g) * words_; }

  template <std::uint32_t kWords>
  bool revise(Store& store) {
    constexpr std::uint32_t kRoom = kWords != 0 ? kWords : PackedRows::kMostWords;
    const std::uint32_t words = kWords != 0 ? kWords : words_;
    const auto view = packed_.view<kRoom>(store.domains, scope_);
    const auto valid_in = [&](const Block* rows) {
      Block clash;
      for (std::uint32_t w = 0; w < words; ++w) {
        clash = clash | (rows[w] & Lanes<Word>::repeat(view.absent[w]));
      }
      return Lanes<Word>::where_zero(clash);
    };

    std::array<Block, kRoom> held{};
    std::uint32_t rows = 0;
    const Block* end = group(groups_);
    for (const Block* next = group(0); next != end; next += words) {
      const Block valid = valid_in(next);
      for (std::uint32_t w = 0; w < words; ++w) held[w] = held[w] | (next[w] & valid);
      rows += count_bits(full_words(valid));
    }
    store.meter.checks += kFixedChecks + groups_ * words / 2;
    if (rows == 0) return false;
    store.trail.set(rows_, rows);

    if (groups_ > kShortestRun && 2 * rows <= groups_ * kBlockWords) {
      shorten<kWords>(store, rows, valid_in);
    }
    for (std::uint32_t w = 0; w < words; ++w) {
      packed_.keep(store.domains, scope_, w, view.present[w], Lanes<Word>::fold(held[w]));
    }
    return true;
  }

  template <std::uint32_t kWords, class Valid>
  void shorten(Store& store, std::uint32_t length, Valid valid_in) {
    const std::size_t words = kWords != 0 ? kWords : words_;
    Row* rows = store.numbers.room(length + kBlockWords);
    Row* end = rows;
    for (std::uint32_t g = 0, groups = groups_; g < groups; ++g) {
      const std::uint32_t valid = full_words(valid_in(group(g)));
      for (std::uint32_t lane = 0; lane < kBlockWords; ++lane) {
        *end = g * words * kBlockWords + lane;
        end += (valid >> lane) & 1;
      }
    }
    const auto source = [&](Row place) { return words_of(group(0)) + place; };
    const std::uint32_t next = first_ + groups_;
    store.trail.set(groups_, write_run<kWords>(next, {rows, length}, source, kBlockWords));
    store.trail.set(first_, next);
    store.meter.checks += length;
  }

  const PackedRows& packed_;
  std::span<const Var> scope_;
  std::uint32_t words_;
  std::uint32_t first_ = 0;
  std::uint32_t groups_ = kNone;
  std::uint32_t rows_ = 1;  // the valid ones, give or take the filling of the last group
  std::vector<Block> blocks_;
};

}  // namespace tupelo
