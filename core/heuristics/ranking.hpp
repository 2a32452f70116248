// Finds the variable with the best score, without scoring them all at every node.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

// A tournament. Variables fall into sections, those into groups, and so on up. Each remembers its
// best until one of its variables is touched.
class Ranking {
 public:
  explicit Ranking(std::uint32_t variables) : variables_(variables) {
    rounds_[0].resize((variables >> kSectionShift) + 1, kStale);
    for (; rounds_[last_].size() > kMostFinalists; ++last_) {
      rounds_[last_ + 1].resize((rounds_[last_].size() - 1) / kGroup + 1, kStale);
    }
  }

  void touch(Var x) {
    std::uint32_t place = x >> kSectionShift;
    rounds_[0][place] = kStale;
    for (std::uint32_t round = 1; round <= last_; ++round) rounds_[round][place /= kGroup] = kStale;
  }

  void touch_all() {
    for (std::vector<Word>& round : rounds_) std::ranges::fill(round, kStale);
  }

  // The first variable with the highest positive score, or kNone.
  template <class Score>
  Var best(Score score) {
    const Word best = winner(last_, 0, kMostFinalists, score);
    return (best >> 32) == 0 ? kNone : ~static_cast<Var>(best);
  }

 private:
  static constexpr std::uint32_t kSectionShift = 6;
  static constexpr std::uint32_t kGroup = 16;
  static constexpr std::uint32_t kMostFinalists = 64;
  static constexpr std::uint32_t kMostRounds = 7;  // enough for any number of variables
  static constexpr Word kStale = ~Word{0};

  template <class Score>
  Word winner(std::uint32_t round, std::uint32_t first, std::uint32_t count, Score score) {
    std::vector<Word>& entries = rounds_[round];
    const std::uint32_t end = std::min<std::size_t>(first + count, entries.size());
    Word best = 0;
    for (std::uint32_t i = first; i < end; ++i) {
      if (entries[i] == kStale) {
        entries[i] = round == 0 ? scan(i, score) : winner(round - 1, i * kGroup, kGroup, score);
      }
      best = std::max(best, entries[i]);
    }
    return best;
  }

  // Positive floats order as their bits do, so one integer can carry the score and the variable.
  template <class Score>
  Word scan(std::uint32_t section, Score score) const {
    Word best = 0;
    const Var end = std::min(variables_, (section + 1) << kSectionShift);
    for (Var x = section << kSectionShift; x < end; ++x) {
      best = std::max(best, (Word{std::bit_cast<std::uint32_t>(score(x))} << 32) | ~x);
    }
    return best;
  }

  std::uint32_t variables_;
  std::uint32_t last_ = 0;
  std::array<std::vector<Word>, kMostRounds> rounds_;
};

}  // namespace tupelo
