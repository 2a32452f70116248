// Sets of small numbers, kept as bits of machine words.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tupelo {

using Word = std::uint64_t;
using Var = std::uint32_t;
using Value = std::uint32_t;  // a position in a variable's initial domain
using Code = std::int64_t;    // the same, where the domain may be a long interval
using Row = std::uint32_t;

constexpr std::uint32_t kWordBits = 64;
constexpr std::uint32_t kNone = ~std::uint32_t{0};

constexpr std::uint32_t words_for(std::uint32_t bits) { return (bits + kWordBits - 1) / kWordBits; }
constexpr Word bit(std::uint32_t i) { return Word{1} << (i % kWordBits); }
constexpr Word low_bits(std::uint32_t n) { return n >= kWordBits ? ~Word{0} : bit(n) - 1; }
constexpr std::uint32_t first_bit(Word word) { return std::countr_zero(word); }
constexpr std::uint32_t last_bit(Word word) { return kWordBits - 1 - std::countl_zero(word); }

inline std::uint32_t count_bits(Word word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  // Code for any processor would call a library routine, where nearly all have an instruction.
  if (__builtin_cpu_supports("popcnt")) [[likely]] {
    asm volatile("popcnt %0, %0" : "+r"(word) : : "cc");  // volatile keeps it behind the test
    return word;
  }
#endif
  return std::popcount(word);
}

inline bool test_bit(const Word* words, std::size_t i) {
  return ((words[i / kWordBits] >> (i % kWordBits)) & 1) != 0;
}
inline void set_bit(Word* words, std::size_t i) { words[i / kWordBits] |= bit(i % kWordBits); }

// Sets the first `n` bits and clears the rest of their last word.
inline void fill_bits(Word* words, std::uint32_t n) {
  for (std::uint32_t w = 0; w < words_for(n); ++w) words[w] = low_bits(n - w * kWordBits);
}

// The set bits of a word, lowest first: `for (auto i : Bits(word))`.
class Bits {
 public:
  explicit Bits(Word word, std::uint32_t base = 0) : word_(word), base_(base) {}
  Bits begin() const { return *this; }
  static std::nullptr_t end() { return nullptr; }
  bool operator!=(std::nullptr_t) const { return word_ != 0; }
  std::uint32_t operator*() const { return base_ + first_bit(word_); }
  void operator++() { word_ &= word_ - 1; }

 private:
  Word word_;
  std::uint32_t base_;
};

template <class Visit>
void for_each_bit(std::span<const Word> words, Visit visit) {
  for (std::uint32_t w = 0; w < words.size(); ++w) {
    for (const std::uint32_t i : Bits(words[w], w * kWordBits)) visit(i);
  }
}

// Writes the set bits to `out`, which needs room for kListSlack more than there are.
// It takes a few from every word, present or not, since a loop that stopped at the last one would
// be mispredicted for nearly every word of a sparse set.
constexpr std::uint32_t kListSlack = 3;
inline void list_bits(std::span<const Word> words, std::uint32_t* out) {
  for (std::uint32_t w = 0; w < words.size(); ++w) {
    Word word = words[w];
    std::uint32_t* next = out;
    out += count_bits(word);
    do {
      for (std::uint32_t i = 0; i < kListSlack; ++i, word &= word - 1) {
        *next++ = w * kWordBits + first_bit(word);
      }
    } while (word != 0);
  }
}

}  // namespace tupelo
