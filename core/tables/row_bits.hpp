// The domain of a hidden variable as a bitset of rows: Compact-Table (Demeulenaere et al., 2016).
//
// It is the paper's HAC, 256 rows at a step. The bitset is dense, with no list of its non-zero
// words, because a table that has thinned out goes over to a RowScan or a RowList.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "relations/supports.hpp"
#include "state/store.hpp"

namespace tupelo {

class RowBits {
 public:
  RowBits(const Supports& supports, std::span<const Var> scope, const Domains& domains)
      : supports_(supports),
        scope_(scope),
        state_(blocks() + blocks_for(supports.domain_words() * kWordBits)),
        residues_(supports.sets()) {
    fill_bits(words_of(live()), supports.rows());
    for (std::uint32_t c = 0; c < scope.size(); ++c) fill_bits(seen(c), domains.capacity(scope[c]));
  }

  std::span<const Word> words() const { return {words_of(state_.data()), blocks() * kBlockWords}; }

  // Removes the rows that hold a lost value (Figure 3, lines 22 and 23). Returns how many are left.
  std::uint32_t update(Store& store) {
    store.trail.save_once(state_, saved_at_);
    std::uint32_t changed = 0;
    for (std::uint32_t c = 0; c < scope_.size(); ++c) {
      if (!update_column(store, c)) continue;
      ++changed;
      sole_change_ = c;
    }
    if (changed != 1 || !filtered_) sole_change_ = kNone;
    std::uint32_t rows = 0;
    for (const Word word : words()) rows += count_bits(word);
    store.trail.set(length_, rows);
    return rows;
  }

  std::uint32_t length() const { return length_; }

  // Adds to `counts` the rows with each value of a narrow column, and returns the work.
  std::uint64_t count_values(const Domains& domains, std::uint32_t c, float* counts) const {
    for (const Value a : Bits(domains.word(scope_[c]))) {
      const Word* support = words_of(supports_.set(supports_.column(c).first_set + a));
      std::uint32_t rows = 0;
      for (std::size_t w = 0; w < words().size(); ++w) rows += count_bits(words()[w] & support[w]);
      counts[a] += static_cast<float>(rows);
    }
    return domains.size(scope_[c]) * words().size();
  }

  // Removes the values that no row holds any more (lines 16 to 21). Some row must be left.
  void filter(Store& store) {
    filtered_ = true;
    for (std::uint32_t c = 0; c < scope_.size(); ++c) {
      const Var x = scope_[c];
      // A column that alone has changed lost only the rows of its own lost values.
      if (c == sole_change_ || store.domains.fixed(x)) continue;
      const Supports::Column& column = supports_.column(c);
      if (column.star_set != kNone &&
          (residue_holds(column.star_set) || seek_support(column.star_set)))
        continue;
      store.meter.checks += store.domains.size(x);
      Word* domain = seen(c);
      Word any_lost = 0;
      for (std::uint32_t w = 0; w < store.domains.words(x).size(); ++w) {
        const std::uint32_t first = column.first_set + w * kWordBits;
        // The residues go first and on their own, in a loop with no branch to mispredict.
        Word lost = 0;
        for (const std::uint32_t a : Bits(domain[w])) lost |= Word{!residue_holds(first + a)} << a;
        store.meter.checks += std::uint64_t{count_bits(lost)} * blocks();
        for (const std::uint32_t a : Bits(lost)) lost ^= Word{seek_support(first + a)} << a;
        domain[w] &= ~lost;
        any_lost |= lost;
      }
      if (any_lost != 0) store.domains.keep(x, domain);
    }
  }

 private:
  // So many blocks are combined in registers before going on to the next.
  static constexpr std::uint32_t kStride = 4;

  std::uint32_t blocks() const { return supports_.blocks(); }
  Block* live() { return state_.data(); }
  // Column c's domain as of the last call.
  Word* seen(std::uint32_t c) {
    return words_of(state_.data() + blocks()) + supports_.column(c).first_word;
  }

  bool update_column(Store& store, std::uint32_t c) {
    const std::span<const Word> domain = store.domains.words(scope_[c]);
    Word* before = seen(c);
    std::uint32_t lost = 0;
    for (std::size_t w = 0; w < domain.size(); ++w) lost += count_bits(before[w] ^ domain[w]);
    if (lost == 0) return false;

    // Either drop the rows of the lost values or keep those of the others, whichever are fewer.
    const std::uint32_t left = store.domains.size(scope_[c]);
    const bool keeping = left < lost;
    const Supports::Column& column = supports_.column(c);
    std::uint32_t* sets = store.numbers.room(left + 1);
    std::uint32_t n = 0;
    for (std::uint32_t w = 0; w < domain.size(); ++w) {
      const Word values = keeping ? domain[w] : before[w] ^ domain[w];
      for (const std::uint32_t set : Bits(values, column.first_set + w * kWordBits))
        sets[n++] = set;
      before[w] = domain[w];
    }
    if (keeping && column.star_set != kNone) sets[n++] = column.star_set;

    store.meter.checks += std::uint64_t{n} * blocks();
    std::uint32_t b = 0;
    for (; b + kStride <= blocks(); b += kStride) combine<kStride>(b, {sets, n}, keeping);
    switch (blocks() - b) {
      case 1: combine<1>(b, {sets, n}, keeping); break;
      case 2: combine<2>(b, {sets, n}, keeping); break;
      case 3: combine<3>(b, {sets, n}, keeping); break;
      default: break;
    }
    return true;
  }

  template <std::uint32_t kCount>
  void combine(std::uint32_t first, std::span<const std::uint32_t> sets, bool keeping) {
    std::array<Block, kCount> rows{};
    for (const std::uint32_t set : sets) {
      const Block* support = supports_.set(set) + first;
      for (std::uint32_t b = 0; b < kCount; ++b) rows[b] = rows[b] | support[b];
    }
    Block* part = live() + first;
    for (std::uint32_t b = 0; b < kCount; ++b) {
      part[b] = keeping ? part[b] & rows[b] : without(part[b], rows[b]);
    }
  }

  // The residue plays the part of currentSupport, but need not be restored on backtracking.
  bool residue_holds(std::uint32_t set) const {
    return meet(state_[residues_[set]], supports_.set(set)[residues_[set]]);
  }

  bool seek_support(std::uint32_t set) {
    const Block* support = supports_.set(set);
    for (std::uint32_t b = 0; b < blocks(); ++b) {
      if (!meet(state_[b], support[b])) continue;
      residues_[set] = b;
      return true;
    }
    return false;
  }

  const Supports& supports_;
  std::span<const Var> scope_;
  std::vector<Block> state_;  // the live rows, then the seen domains: saved as one piece
  std::vector<std::uint32_t> residues_;
  std::uint32_t length_ = 1;
  std::uint32_t saved_at_ = 0;
  std::uint32_t sole_change_ = kNone;
  bool filtered_ = false;
};

}  // namespace tupelo
