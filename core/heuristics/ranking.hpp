// Finds the variable with the best score, without scoring them all at every node.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

// Variables fall into about sqrt(n) sections, and each remembers its best until one is touched.
class Ranking {
 public:
  explicit Ranking(std::uint32_t variables)
      : variables_(variables),
        shift_(std::max<std::uint32_t>(kLeastShift, std::bit_width(variables) / 2)),
        best_((variables >> shift_) + 1, kStale) {}

  void touch(Var x) { best_[x >> shift_] = kStale; }
  void touch_all() { std::ranges::fill(best_, kStale); }

  // The first variable with the highest positive score, or kNone.
  template <class Score>
  Var best(Score score) {
    Word best = 0;
    for (std::uint32_t section = 0; section < best_.size(); ++section) {
      if (best_[section] == kStale) best_[section] = scan(section, score);
      best = std::max(best, best_[section]);
    }
    return (best >> 32) == 0 ? kNone : ~static_cast<Var>(best);
  }

 private:
  static constexpr std::uint32_t kLeastShift = 6;
  static constexpr Word kStale = ~Word{0};

  // Positive floats order as their bits do, so one integer can carry the score and the variable.
  template <class Score>
  Word scan(std::uint32_t section, Score score) const {
    Word best = 0;
    const Var end = std::min(variables_, (section + 1) << shift_);
    for (Var x = section << shift_; x < end; ++x) {
      best = std::max(best, (Word{std::bit_cast<std::uint32_t>(score(x))} << 32) | ~x);
    }
    return best;
  }

  std::uint32_t variables_;
  std::uint32_t shift_;
  std::vector<Word> best_;
};

}  // namespace tupelo
