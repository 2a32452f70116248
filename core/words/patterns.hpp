// The sets of words that match patterns such as C.T.., each worked out once and then kept.
//
// Together they are a trie for every order of the positions at once. It grows only where the search
// goes, and patterns that match the same words are one.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "base/huge_pages.hpp"
#include "base/lanes.hpp"
#include "words/filler.hpp"

namespace tupelo {

// A set of letters for each position of a word. Positions past its end have letter 0 alone.
template <std::uint32_t kBlocks>
struct LetterSets {
  using Sets = Lanes<std::uint32_t>;
  static constexpr std::uint32_t kPositions = kBlocks * Sets::kCount;
  static constexpr std::uint32_t kEveryPosition = (1U << kPositions) - 1;

  std::uint32_t& operator[](std::uint32_t p) { return reinterpret_cast<std::uint32_t*>(this)[p]; }
  std::uint32_t operator[](std::uint32_t p) const {
    return reinterpret_cast<const std::uint32_t*>(this)[p];
  }

  LetterSets operator&(LetterSets other) const {
    for (std::uint32_t b = 0; b < kBlocks; ++b) other.blocks[b] = blocks[b] & other.blocks[b];
    return other;
  }

  // The positions with no letter, as bits.
  std::uint32_t empty() const {
    std::uint32_t found = 0;
    for (std::uint32_t b = 0; b < kBlocks; ++b) found |= zero_halves(blocks[b]) << b * Sets::kCount;
    return found;
  }

  // Those with at most one.
  std::uint32_t fixed() const {
    LetterSets others;
    for (std::uint32_t b = 0; b < kBlocks; ++b) others.blocks[b] = Sets::without_lowest(blocks[b]);
    return others.empty();
  }

  std::array<Block, kBlocks> blocks;
};

// A logarithm to base 2 that is right to within 0.09, and the same on every platform.
inline float rough_log(float x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(x)) * 0x1p-23F - 127;
}

// What the search reads at every step lies in one or two lines of the processor's cache.
template <std::uint32_t kBlocks>
struct alignas(64) Pattern {
  struct Position {
    std::uint32_t freedom : 8;  // the less, the better is it to branch on
    std::uint32_t
        children : 24;  // where those with a letter here start, or 0 if there are none yet
  };

  LetterSets<kBlocks> letters;  // that the matching words have
  std::array<Position, LetterSets<kBlocks>::kPositions> positions{};
};

template <std::uint32_t kBlocks>
class Patterns {
 public:
  using Sets = LetterSets<kBlocks>;
  using Ref = const Pattern<kBlocks>*;

  // Logarithms that are kept as integers are multiplied by this.
  static constexpr float kScale = 12;

  Patterns(const Crossword& crossword, Meter& meter)
      : meter_(meter), most_(crossword.most_patterns) {
    for (const auto& [length, letters, weights] : crossword.tables) {
      for (std::size_t w = 0; w < weights.size(); ++w) {
        std::copy_n(&letters[w * length], length, words_.emplace_back().begin());
      }
      for (const std::uint8_t letter : letters) ++usual_[letter];
      weights_.insert(weights_.end(), weights.begin(), weights.end());
      ends_.push_back(words_.size());
    }
    for (float& frequency : usual_) frequency = std::sqrt(frequency);
    matching_.resize(words_.size());
    // They must never move. A node makes at most two for each cell, and two for each letter.
    patterns_.reserve(most_ + 4 * (crossword.cells + Crossword::kMostLetters));
    clear();
  }

  // Call between two nodes, and `clear` if it says so.
  bool full() const {
    return patterns_.size() > most_ || children_.size() > kMostChildren ||
           rows_.size() > kRowsPerPattern * (most_ + words_.size());
  }

  void clear() {
    patterns_.assign(1, {});
    for (std::uint32_t p = 0; p < Sets::kPositions; ++p) {
      patterns_[0].letters[p] = kNone;
      patterns_[0].positions[p].freedom = kMostFreedom;
    }
    matches_.assign(1, {});
    children_.assign(Crossword::kMostLetters, 0);  // for the positions that have none
    rows_.clear();
    roots_.assign(ends_.size(), nullptr);
    known_.assign(kFirstBuckets, {});
  }

  // What crosses an unchecked cell: it allows every letter, and is the last choice to branch on.
  Ref anything() const { return patterns_.data(); }

  // The pattern with no letter, for a table that has words.
  Ref root(std::uint32_t table) {
    if (roots_[table] != nullptr) return roots_[table];
    const Row first = table == 0 ? 0 : ends_[table - 1];
    const std::span all = std::span(matching_).first(ends_[table] - first);
    std::iota(all.begin(), all.end(), first);
    return roots_[table] = &patterns_[find(all)];
  }

  // The pattern with one letter more, which is given as its bit and must be possible there.
  [[gnu::always_inline]] Ref child(Ref parent, std::uint32_t p, std::uint32_t letter) {
    const std::uint32_t first = parent->positions[p].children;
    Id id = children_[first + count_bits(parent->letters[p] & (letter - 1))];
    if (id == 0) [[unlikely]]
      id = make_child(parent - patterns_.data(), p, letter);
    return &patterns_[id];
  }

  // Of the matching words together.
  float weight(Ref pattern) const { return matches_[pattern - patterns_.data()].weight; }

 private:
  using Id = std::uint32_t;
  using Counts = std::array<std::uint32_t, Crossword::kMostLetters>;

  static constexpr std::uint32_t kMostFreedom = 255;
  static constexpr std::uint32_t kMostChildren = 1 << 23;
  static constexpr std::size_t kRowsPerPattern = 32;
  static constexpr std::uint32_t kFirstBuckets = 1 << 10;

  struct Matches {
    std::uint32_t first;  // in `rows_`
    std::uint32_t count;
    float weight;
  };

  struct Bucket {
    Id id;
    std::uint32_t hash;
  };

  std::span<const Row> rows(Id id) const {
    return std::span(rows_).subspan(matches_[id].first, matches_[id].count);
  }

  [[gnu::noinline]] Id make_child(Id parent, std::uint32_t p, std::uint32_t letter) {
    auto& position = patterns_[parent].positions[p];
    const std::uint32_t present = patterns_[parent].letters[p];
    if (position.children == 0) {
      position.children = children_.size();
      children_.resize(children_.size() + count_bits(present));
    }
    meter_.checks += matches_[parent].count / 2;
    Row* end = matching_.data();
    for (const Row row : rows(parent)) {
      *end = row;
      end += letter >> words_[row][p] & 1;
    }
    const Id id = find({matching_.data(), end});
    return children_[position.children + count_bits(present & (letter - 1))] = id;
  }

  // The pattern that has these rows, which ascend.
  Id find(std::span<const Row> matching) {
    constexpr Word kGoldenRatio = 0x9e3779b97f4a7c15;
    meter_.checks += 4 * matching.size() + 16;
    Word mixed = 0;
    for (const Row row : matching) mixed = (std::rotl(mixed, 23) + row + 1) * kGoldenRatio;
    const auto hash = static_cast<std::uint32_t>(mixed >> 32);
    Bucket& known = bucket(hash, [&](Id id) { return std::ranges::equal(rows(id), matching); });
    if (known.id != 0) return known.id;
    known = {static_cast<Id>(patterns_.size()), hash};
    add(matching);
    if (2 * patterns_.size() > known_.size()) {
      for (const Bucket old : std::exchange(known_, HugeVector<Bucket>(2 * known_.size()))) {
        if (old.id != 0) bucket(old.hash, [](Id) { return false; }) = old;
      }
    }
    return patterns_.size() - 1;
  }

  template <class Same>
  Bucket& bucket(std::uint32_t hash, Same same) {
    for (std::size_t place = hash;; ++place) {
      Bucket& each = known_[place & (known_.size() - 1)];
      if (each.id == 0 || (each.hash == hash && same(each.id))) return each;
    }
  }

  void add(std::span<const Row> matching) {
    Sets letters;
    float weight = 0;
    for (const Row row : matching) {
      weight += weights_[row];
      for (std::uint32_t p = 0; p < Sets::kPositions; ++p) letters[p] |= 1U << words_[row][p];
    }
    const std::uint32_t count = matching.size();
    matches_.push_back({static_cast<std::uint32_t>(rows_.size()), count, weight});
    rows_.insert(rows_.end(), matching.begin(), matching.end());
    Pattern<kBlocks>& pattern = patterns_.emplace_back(Pattern<kBlocks>{letters});
    const std::uint32_t open = Sets::kEveryPosition & ~letters.fixed();
    for (const std::uint32_t p : Bits(open)) {
      Counts counts{};
      for (const Row row : matching) ++counts[words_[row][p]];
      pattern.positions[p].freedom = rate(counts, letters[p], count, count_bits(open));
    }
  }

  // A position is a good one to branch on if the words are few, are spread over few letters there,
  // have letters that a crossing word seldom has, and still have many other positions to narrow.
  // The factors were found by trial, on open grids of many shapes with several word lists.
  std::uint32_t rate(const Counts& counts, std::uint32_t present, float words, float open) const {
    float spread = 0;
    float shared = 0;
    float usual = 0;
    for (const Value a : Bits(present)) {
      const float share = std::sqrt(static_cast<float>(counts[a]) / words);
      spread += share;
      shared += share * usual_[a];
      usual += usual_[a];
    }
    const float freedom = 0.37F * rough_log(words) + 2.2F * rough_log(spread) -
                          0.4F * rough_log(count_bits(present)) + 1.2F * rough_log(shared / usual) -
                          2 * rough_log(open);
    return static_cast<std::uint32_t>(std::clamp<float>(kScale * (freedom + 10), 0, kMostFreedom));
  }

  Meter& meter_;
  std::uint32_t most_;
  std::vector<std::array<std::uint8_t, Sets::kPositions>> words_;  // of all the tables
  std::vector<float> weights_;
  std::vector<Row> ends_;                               // of each table
  std::array<float, Crossword::kMostLetters> usual_{};  // the root of each letter's frequency
  HugeVector<Pattern<kBlocks>> patterns_;
  std::vector<Ref> roots_;
  HugeVector<Matches> matches_;
  HugeVector<Id> children_;  // 0 for one that has not been asked for
  HugeVector<Row> rows_;
  HugeVector<Bucket> known_;   // a hash table of the patterns, by their rows
  std::vector<Row> matching_;  // room for all the words
};

}  // namespace tupelo
