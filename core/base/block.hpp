// 256 bits handled as one. This file and lanes.hpp hold all the code that is special to AVX2.
#pragma once

#include <array>

#include "base/bits.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace tupelo {

constexpr std::uint32_t kBlockWords = 4;
constexpr std::uint32_t kBlockBits = kBlockWords * kWordBits;

constexpr std::uint32_t blocks_for(std::uint32_t bits) {
  return (bits + kBlockBits - 1) / kBlockBits;
}

#ifdef __AVX2__

struct Block {
  __m256i bits = _mm256_setzero_si256();

  friend Block operator&(Block a, Block b) { return {_mm256_and_si256(a.bits, b.bits)}; }
  friend Block operator|(Block a, Block b) { return {_mm256_or_si256(a.bits, b.bits)}; }
  friend Block without(Block a, Block b) { return {_mm256_andnot_si256(b.bits, a.bits)}; }
  friend bool meet(Block a, Block b) { return _mm256_testz_si256(a.bits, b.bits) == 0; }
};

#else

struct Block {
  alignas(sizeof(Word) * kBlockWords) std::array<Word, kBlockWords> bits{};

  friend Block operator&(const Block& a, const Block& b) {
    return zip(a, b, [](Word x, Word y) { return x & y; });
  }
  friend Block operator|(const Block& a, const Block& b) {
    return zip(a, b, [](Word x, Word y) { return x | y; });
  }
  friend Block without(const Block& a, const Block& b) {
    return zip(a, b, [](Word x, Word y) { return x & ~y; });
  }
  friend bool meet(const Block& a, const Block& b) {
    const Block both = a & b;
    return (both.bits[0] | both.bits[1] | both.bits[2] | both.bits[3]) != 0;
  }

 private:
  template <class Op>
  static Block zip(const Block& a, const Block& b, Op op) {
    Block out;
    for (std::uint32_t w = 0; w < kBlockWords; ++w) out.bits[w] = op(a.bits[w], b.bits[w]);
    return out;
  }
};

#endif

// Code outside tables/ and words/ is compiled once, and stores and copies the blocks of either
// build. It must not compute with them or pass one by value, since the two builds do that
// differently.
static_assert(sizeof(Block) == kBlockBits / 8 && alignof(Block) == kBlockBits / 8);

// The same operations on one word, so that a kernel can be written once for either width.
inline Word without(Word a, Word b) { return a & ~b; }
inline bool meet(Word a, Word b) { return (a & b) != 0; }

// The build turns strict aliasing off for the sake of these views.
inline Word* words_of(Block* blocks) { return reinterpret_cast<Word*>(blocks); }
inline const Word* words_of(const Block* blocks) { return reinterpret_cast<const Word*>(blocks); }

}  // namespace tupelo
