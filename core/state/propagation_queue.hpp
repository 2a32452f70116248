// The variables whose changes are yet to be propagated.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

class PropagationQueue {
 public:
  explicit PropagationQueue(std::uint32_t variables)
      : waiting_(2 * variables + 2), listed_(variables) {}

  bool empty() const { return length_ == first_; }

  void add(Var x) {
    waiting_[length_] = x;
    length_ += 1 - listed_[x];
    listed_[x] = 1;
  }

  // Takes a variable with few values left: it prunes most, so a failure shows soonest.
  Var take(std::span<const std::uint32_t> sizes) {
    Word best = ~Word{0};
    for (std::uint32_t i = length_ - std::min(length_, kWindow); i < length_; ++i) {
      best = std::min(best, (Word{sizes[waiting_[i]]} << 32) | i);
    }
    Var& place = waiting_[static_cast<std::uint32_t>(best)];
    const Var x = place;
    place = waiting_[--length_];
    listed_[x] = 0;
    return x;
  }

  // Breadth first, which gives shorter chains of reasons. A queue is taken from in one way only.
  Var take_oldest() {
    const Var x = waiting_[first_++];
    listed_[x] = 0;
    if (first_ >= listed_.size() || empty()) {
      std::copy(&waiting_[first_], &waiting_[length_], waiting_.data());
      length_ -= std::exchange(first_, 0);
    }
    return x;
  }

  void clear() {
    while (length_ > first_) listed_[waiting_[--length_]] = 0;
    first_ = length_ = 0;
  }

 private:
  // Only the newest entries compete, so that a long queue does not take quadratic time.
  static constexpr std::uint32_t kWindow = 64;

  std::vector<Var> waiting_;
  std::vector<std::uint32_t> listed_;
  std::uint32_t first_ = 0;
  std::uint32_t length_ = 0;
};

}  // namespace tupelo
