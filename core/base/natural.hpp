// Whole numbers of any size, for counts.
#pragma once

#include <span>
#include <vector>

#include "base/bits.hpp"
#include "base/random.hpp"

namespace tupelo {

// A number's words, from the least significant to the last that is not zero. Zero has none.
using Digits = std::span<const Word>;

inline bool less(Digits a, Digits b) {
  if (a.size() != b.size()) return a.size() < b.size();
  std::size_t i = a.size();
  while (i > 0 && a[i - 1] == b[i - 1]) --i;
  return i > 0 && a[i - 1] < b[i - 1];
}

// An accumulator. It keeps its memory, so one that is used again allocates nothing.
class Natural {
 public:
  Digits digits() const { return {words_.data(), length_}; }

  void assign(Word small) {
    length_ = 0;
    if (small != 0) append(small);
  }

  void operator+=(Digits other) {
    while (length_ < other.size()) append(0);
    Wide carry = 0;
    for (std::size_t i = 0; i < length_ && (i < other.size() || carry != 0); ++i) {
      carry += Wide{words_[i]} + (i < other.size() ? other[i] : 0);
      words_[i] = static_cast<Word>(carry);
      carry >>= kWordBits;
    }
    if (carry != 0) append(1);
  }

  // Neither factor may be zero.
  void operator*=(Word factor) {
    Wide carry = 0;
    for (std::size_t i = 0; i < length_; ++i, carry >>= kWordBits) {
      carry += Wide{words_[i]} * factor;
      words_[i] = static_cast<Word>(carry);
    }
    if (carry != 0) append(static_cast<Word>(carry));
  }

  // In place, from the most significant word down. Neither factor may be zero.
  void operator*=(Digits other) {
    if (other.size() == 1) return *this *= other[0];
    const std::size_t own = length_;
    while (length_ < own + other.size()) append(0);
    for (std::size_t i = own; i-- > 0;) {
      const Word factor = words_[i];
      words_[i] = 0;
      Wide carry = 0;
      for (std::size_t j = 0; j < other.size() || carry != 0; ++j, carry >>= kWordBits) {
        carry += Wide{factor} * (j < other.size() ? other[j] : 0) + words_[i + j];
        words_[i + j] = static_cast<Word>(carry);
      }
    }
    trim();
  }

  // Becomes a number below `bound`, each as likely as any other. The bound must not be zero.
  void draw_below(Digits bound, Random& random) {
    do {
      length_ = 0;
      while (length_ < bound.size()) append(random.word());
      words_[length_ - 1] &= low_bits(last_bit(bound.back()) + 1);
      trim();
    } while (!less(digits(), bound));
  }

 private:
  using Wide = unsigned __int128;

  void append(Word word) {
    if (length_ == words_.size()) words_.resize(2 * length_ + 4);
    words_[length_++] = word;
  }

  void trim() {
    while (length_ > 0 && words_[length_ - 1] == 0) --length_;
  }

  std::vector<Word> words_;
  std::size_t length_ = 0;
};

}  // namespace tupelo
