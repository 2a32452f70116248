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

// Most of the search's time goes on waiting for memory. So what it reads of a pattern lies in one
// or two lines of the processor's cache, and the links to its *children* in the lines that follow.
// A child has one letter more.
template <std::uint32_t kBlocks>
struct alignas(64) Pattern {
  static constexpr std::uint32_t kPositions = LetterSets<kBlocks>::kPositions;

  LetterSets<kBlocks> letters;                          // that the matching words have
  std::array<std::uint16_t, kPositions> first_child{};  // for each open position
  std::array<std::uint8_t, kPositions> freedom{};       // the less, the better to branch on
  std::uint32_t first_row = 0;
  std::uint32_t rows = 0;
};

template <std::uint32_t kBlocks>
class Patterns {
 public:
  using Sets = LetterSets<kBlocks>;
  using Ref = const Pattern<kBlocks>*;

  // Logarithms that are kept as integers are multiplied by this.
  static constexpr float kScale = 12;

  Patterns(const Crossword& crossword, Meter& meter)
      : meter_(meter), most_lines_(crossword.cache_bytes / sizeof(Line)) {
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
    // Patterns must never move. A node makes at most two for each cell, and two for each letter.
    const std::size_t longest = lines_for(Sets::kPositions * Crossword::kMostLetters);
    lines_.reserve(most_lines_ + 4 * longest * (crossword.cells + Crossword::kMostLetters));
    clear();
  }

  // Call between two nodes, and `clear` if it says so.
  bool full() const {
    return lines_.size() > most_lines_ ||
           rows_.size() > kRowsPerLine * (most_lines_ + words_.size());
  }

  void clear() {
    lines_.clear();
    Pattern<kBlocks>& anything = append(0);
    for (std::uint32_t p = 0; p < Sets::kPositions; ++p) anything.letters[p] = kNone;
    anything.freedom.fill(kMostFreedom);
    rows_.clear();
    roots_.assign(ends_.size(), nullptr);
    known_.assign(kFirstBuckets, {});
    count_ = 0;
    singles_.assign(words_.size(), 0);
  }

  // What crosses an unchecked cell: it allows every letter, and is the last choice to branch on.
  Ref anything() const { return at(0); }

  // The pattern with no letter, for a table that has words.
  Ref root(std::uint32_t table) {
    if (roots_[table] != nullptr) return roots_[table];
    const Row first = table == 0 ? 0 : ends_[table - 1];
    const std::span all = std::span(matching_).first(ends_[table] - first);
    std::iota(all.begin(), all.end(), first);
    return roots_[table] = at(find(all));
  }

  // The letter is given as its bit. It must be one of several that are possible there.
  [[gnu::always_inline]] Ref child(Ref parent, std::uint32_t p, std::uint32_t letter) {
    Id* links = reinterpret_cast<Id*>(const_cast<Pattern<kBlocks>*>(parent) + 1);
    Id& link = links[parent->first_child[p] + count_bits(parent->letters[p] & (letter - 1))];
    if (link == 0) [[unlikely]]
      link = make_child(parent, p, letter);
    for (std::uint32_t line = 0; line <= kBlocks; ++line) __builtin_prefetch(&lines_[link] + line);
    return at(link);
  }

  // Of the matching words together.
  float weight(Ref pattern) const { return std::bit_cast<float>(rows_[pattern->first_row - 1]); }

 private:
  using Id = std::uint32_t;  // a pattern's first line
  using Counts = std::array<std::uint32_t, Crossword::kMostLetters>;

  struct alignas(64) Line {
    std::array<Id, 16> links{};
  };

  struct Bucket {
    Id id;
    std::uint32_t hash;
  };

  static constexpr std::uint8_t kMostFreedom = 255;
  static constexpr std::size_t kRowsPerLine = 8;
  static constexpr std::uint32_t kFirstBuckets = 1 << 10;

  static std::size_t lines_for(std::size_t children) {
    return (sizeof(Pattern<kBlocks>) + children * sizeof(Id) + sizeof(Line) - 1) / sizeof(Line);
  }

  Ref at(Id id) const { return reinterpret_cast<Ref>(&lines_[id]); }

  Pattern<kBlocks>& append(std::size_t children) {
    const std::size_t first = lines_.size();
    lines_.resize(first + lines_for(children));
    return *reinterpret_cast<Pattern<kBlocks>*>(&lines_[first]);
  }

  std::span<const Row> rows(Ref pattern) const {
    return std::span(rows_).subspan(pattern->first_row, pattern->rows);
  }

  [[gnu::noinline]] Id make_child(Ref parent, std::uint32_t p, std::uint32_t letter) {
    meter_.checks += parent->rows / 2;
    Row* end = matching_.data();
    for (const Row row : rows(parent)) {
      *end = row;
      end += letter >> words_[row][p] & 1;
    }
    if (end - matching_.data() > 1) return find({matching_.data(), end});
    Id& single = singles_[matching_[0]];  // the commonest case by far
    if (single == 0) single = find({matching_.data(), end});
    return single;
  }

  // The pattern that has these rows, which ascend.
  Id find(std::span<const Row> matching) {
    constexpr Word kGoldenRatio = 0x9e3779b97f4a7c15;
    meter_.checks += 4 * matching.size() + 16;
    Word mixed = 0;
    for (const Row row : matching) mixed = (std::rotl(mixed, 23) + row + 1) * kGoldenRatio;
    const auto hash = static_cast<std::uint32_t>(mixed >> 32);
    Bucket& known = bucket(hash, [&](Id id) { return std::ranges::equal(rows(at(id)), matching); });
    if (known.id != 0) return known.id;
    const Id id = lines_.size();
    known = {id, hash};
    add(matching);
    if (2 * ++count_ > known_.size()) {
      for (const Bucket old : std::exchange(known_, HugeVector<Bucket>(2 * known_.size()))) {
        if (old.id != 0) bucket(old.hash, [](Id) { return false; }) = old;
      }
    }
    return id;
  }

  template <class Same>
  Bucket& bucket(std::uint32_t hash, Same same) {
    for (std::size_t place = hash;; ++place) {
      Bucket& each = known_[place & (known_.size() - 1)];
      if (each.id == 0 || (each.hash == hash && same(each.id))) return each;
    }
  }

  void add(std::span<const Row> matching) {
    Pattern<kBlocks> pattern;
    float weight = 0;
    for (const Row row : matching) {
      weight += weights_[row];
      for (std::uint32_t p = 0; p < Sets::kPositions; ++p)
        pattern.letters[p] |= 1U << words_[row][p];
    }
    rows_.push_back(std::bit_cast<Row>(weight));
    pattern.first_row = rows_.size();
    pattern.rows = matching.size();
    rows_.insert(rows_.end(), matching.begin(), matching.end());
    const std::uint32_t open = Sets::kEveryPosition & ~pattern.letters.fixed();
    std::uint32_t children = 0;
    for (const std::uint32_t p : Bits(open)) {
      Counts counts{};
      for (const Row row : matching) ++counts[words_[row][p]];
      pattern.freedom[p] = rate(counts, pattern.letters[p], pattern.rows, count_bits(open));
      pattern.first_child[p] = children;
      children += count_bits(pattern.letters[p]);
    }
    append(children) = pattern;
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
  std::size_t most_lines_;
  std::vector<std::array<std::uint8_t, Sets::kPositions>> words_;  // of all the tables
  std::vector<float> weights_;
  std::vector<Row> ends_;                               // of each table
  std::array<float, Crossword::kMostLetters> usual_{};  // the root of each letter's frequency
  HugeVector<Line> lines_;                              // a link is 0 until its child is asked for
  std::vector<Ref> roots_;
  HugeVector<Row> rows_;      // each pattern's, after the bits of its weight
  HugeVector<Bucket> known_;  // a hash table of the patterns, by their rows
  std::size_t count_ = 0;
  std::vector<Id> singles_;    // for each word, the pattern that has it alone
  std::vector<Row> matching_;  // room for all the words
};

}  // namespace tupelo
