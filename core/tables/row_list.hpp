// The domain of a hidden variable as a list of rows: simple tabular reduction (Ullmann, 2007).
//
// It serves the thin tables that a RowScan cannot: those with columns too wide to pack.
// Removed rows move behind the live ones, and backtracking restores a count.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <vector>

#include "relations/packed_rows.hpp"
#include "state/store.hpp"

namespace tupelo {

class RowList {
 public:
  RowList(const PackedRows& packed, std::span<const Var> scope) : packed_(packed), scope_(scope) {}

  bool in_use() const { return length_ != kNone; }
  std::uint32_t length() const { return length_; }

  void take_all() {
    rows_.resize(packed_.rows());
    std::iota(rows_.begin(), rows_.end(), 0);
    length_ = rows_.size();
  }

  // Takes over from a bitset that has `length` rows, until the search backtracks.
  void take(Store& store, std::span<const Word> live, std::uint32_t length) {
    if (rows_.size() < length + kListSlack) rows_.resize(length + kListSlack);
    list_bits(live, rows_.data());
    store.trail.set(length_, length);
  }

  // Removes the invalid rows, then the values that no row holds. The coded columns that have not
  // changed after `since` are taken as checked.
  bool revise(Store& store, std::uint64_t since) {
    std::uint32_t length = length_;
    for (const PackedRows::Coded& coded : packed_.coded()) {
      const Var x = scope_[coded.column];
      if (store.domains.changed_at(x) <= since) continue;
      const Word* domain = store.domains.words(x).data();
      length = sift(store, length, [&, values = coded.values.data(), star = coded.star](Row row) {
        return static_cast<int>(test_bit(domain, values[row])) | (values[row] == star);
      });
    }
    length = revise_packed(store, length);
    if (length == 0) return false;
    if (length != length_) store.trail.set(length_, length);
    for (const PackedRows::Coded& coded : packed_.coded()) filter_coded(store, coded);
    return true;
  }

  // Adds to `counts` the rows with each value in one column, if that is packed.
  void count_values(const Domains& /*domains*/, std::uint32_t column, float* counts) const {
    const auto field = std::ranges::find(packed_.fields(), column, &PackedRows::Field::column);
    if (field == packed_.fields().end()) return;
    for (const Row row : std::span(rows_.data(), length_)) {
      const Word value = (packed_.row(row)[field->word] & field->values) >> field->shift;
      if (value != 0) ++counts[first_bit(value)];
    }
  }

 private:
  // Moves the valid rows to the front and counts them, with no branch that depends on a row.
  template <class Valid>
  std::uint32_t sift(Store& store, std::uint32_t length, Valid valid) {
    store.meter.checks += length;
    Row* rows = rows_.data();
    Row* invalid = store.numbers.room(length);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < length; ++i) {
      const Row row = rows[i];
      rows[kept] = row;
      invalid[i - kept] = row;
      kept += valid(row);
    }
    std::copy_n(invalid, length - kept, rows + kept);
    return kept;
  }

  std::uint32_t revise_packed(Store& store, std::uint32_t length) {
    switch (packed_.words()) {
      case 1: return revise_packed<Word, 1>(store, length);
      case 2: return revise_packed<Word, 2>(store, length);
      case kBlockWords: return revise_packed<Block, 1>(store, length);
      case 2 * kBlockWords: return revise_packed<Block, 2>(store, length);
      case 3 * kBlockWords: return revise_packed<Block, 3>(store, length);
      default: return revise_packed<Block, 4>(store, length);
    }
  }

  template <class Unit, std::uint32_t kUnits>
  std::uint32_t revise_packed(Store& store, std::uint32_t length) {
    using Packed = std::array<Unit, kUnits>;
    using Words = std::array<Word, sizeof(Packed) / sizeof(Word)>;
    const auto view = packed_.view<std::tuple_size_v<Words>>(store.domains, scope_);
    const auto* bits = reinterpret_cast<const Packed*>(packed_.bits());
    const Row blank = packed_.rows();
    const auto gone = std::bit_cast<Packed>(view.absent);
    Packed held{};
    length = sift(store, length, [&](Row row) {
      Unit clash = bits[row][0] & gone[0];
      for (std::uint32_t u = 1; u < kUnits; ++u) clash = clash | (bits[row][u] & gone[u]);
      const std::uint32_t valid = meet(clash, clash) ? 0 : 1;
      const Packed& adds = bits[blank ^ ((blank ^ row) & -valid)];
      for (std::uint32_t u = 0; u < kUnits; ++u) held[u] = held[u] | adds[u];
      return valid;
    });
    if (length == 0) return 0;

    const auto supported = std::bit_cast<Words>(held);
    for (std::uint32_t w = 0; w < supported.size(); ++w) {
      packed_.keep(store.domains, scope_, w, view.present[w], supported[w]);
    }
    return length;
  }

  void filter_coded(Store& store, const PackedRows::Coded& coded) {
    const Var x = scope_[coded.column];
    if (store.domains.fixed(x)) return;
    store.meter.checks += length_ + words_for(coded.star);
    Word* supported = store.zeroed_words(coded.star + 1);
    const Value* values = coded.values.data();
    for (const Row row : std::span(rows_.data(), length_)) set_bit(supported, values[row]);
    if (!test_bit(supported, coded.star)) store.domains.keep(x, supported);
  }

  const PackedRows& packed_;
  std::span<const Var> scope_;
  std::vector<Row> rows_;
  std::uint32_t length_ = kNone;
};

}  // namespace tupelo
