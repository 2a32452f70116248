// A block seen as lanes of equal width, through the compilers' portable vector types.
#pragma once

#include <bit>
#include <utility>

#include "base/block.hpp"

namespace tupelo {

template <class Lane>
struct Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias
  typedef Lane Vector __attribute__((vector_size(sizeof(Block))));
  static constexpr std::uint32_t kCount = sizeof(Block) / sizeof(Lane);

  static Block repeat(Word value) {
    return std::bit_cast<Block>(Vector{} + static_cast<Lane>(value));
  }

  // All ones in each lane that is zero, and zero in the others.
  static Block where_zero(const Block& block) {
#ifdef __AVX2__
    return std::bit_cast<Block>(std::bit_cast<Vector>(block) == 0);
#else  // the compiler does better with a loop than with a vector that is too wide for it
    auto lanes = std::bit_cast<std::array<Lane, kCount> >(block);
    for (Lane& lane : lanes) lane = lane == 0 ? ~Lane{0} : 0;
    return std::bit_cast<Block>(lanes);
#endif
  }

  // Lane i holds bit `first` + i.
  static Block diagonal(std::uint32_t first) {
    constexpr auto kBits = [] {
      std::array<Lane, kCount> bits{};
      for (std::uint32_t i = 0; i < kCount; ++i) bits[i] = Lane{1} << i;
      return bits;
    }();
    return std::bit_cast<Block>(std::bit_cast<Vector>(kBits) << first);
  }

  // Lane i holds `value(i)`.
  template <class Function>
  static Block from(Function value) {
    const auto each = [&]<std::uint32_t... kLane>(std::integer_sequence<std::uint32_t, kLane...>) {
      return std::bit_cast<Block>(Vector{value(kLane)...});
    };
    return each(std::make_integer_sequence<std::uint32_t, kCount>());
  }

  // Each lane loses its lowest bit.
  static Block without_lowest(const Block& block) {
    return block & std::bit_cast<Block>(std::bit_cast<Vector>(block) - 1);
  }

  // The OR of all the lanes.
  static Word fold(const Block& block) {
#ifdef __AVX2__
    const __m128i half =
        _mm_or_si128(_mm256_castsi256_si128(block.bits), _mm256_extracti128_si256(block.bits, 1));
    Word word = _mm_cvtsi128_si64(_mm_or_si128(half, _mm_unpackhi_epi64(half, half)));
#else
    Word word = block.bits[0] | block.bits[1] | block.bits[2] | block.bits[3];
#endif
    for (std::uint32_t shift = kWordBits / 2; shift >= 8 * sizeof(Lane); shift /= 2) {
      word |= word >> shift;
    }
    return static_cast<Lane>(word);
  }
};

// Word j of block i changes places with word i of block j.
inline void transpose(std::array<Block, kBlockWords>& blocks) {
#ifdef __AVX2__
  const __m256i even_01 = _mm256_unpacklo_epi64(blocks[0].bits, blocks[1].bits);
  const __m256i odd_01 = _mm256_unpackhi_epi64(blocks[0].bits, blocks[1].bits);
  const __m256i even_23 = _mm256_unpacklo_epi64(blocks[2].bits, blocks[3].bits);
  const __m256i odd_23 = _mm256_unpackhi_epi64(blocks[2].bits, blocks[3].bits);
  blocks[0].bits = _mm256_permute2x128_si256(even_01, even_23, 0x20);
  blocks[1].bits = _mm256_permute2x128_si256(odd_01, odd_23, 0x20);
  blocks[2].bits = _mm256_permute2x128_si256(even_01, even_23, 0x31);
  blocks[3].bits = _mm256_permute2x128_si256(odd_01, odd_23, 0x31);
#else
  for (std::uint32_t i = 0; i < kBlockWords; ++i) {
    for (std::uint32_t j = 0; j < i; ++j) std::swap(blocks[i].bits[j], blocks[j].bits[i]);
  }
#endif
}

// A bit for each of the four words that is all ones, where each is that or zero.
inline std::uint32_t full_words(const Block& block) {
#ifdef __AVX2__
  return _mm256_movemask_pd(_mm256_castsi256_pd(block.bits));
#else
  return (block.bits[0] & 1) | (block.bits[1] & 2) | (block.bits[2] & 4) | (block.bits[3] & 8);
#endif
}

// A bit for each of the eight halves of words that is zero.
inline std::uint32_t zero_halves(const Block& block) {
#ifdef __AVX2__
  return _mm256_movemask_ps(_mm256_castsi256_ps(Lanes<std::uint32_t>::where_zero(block).bits));
#else
  std::uint32_t found = 0;
  for (std::uint32_t i = 0; const auto half : std::bit_cast<std::array<std::uint32_t, 8> >(block)) {
    found |= std::uint32_t{half == 0} << i++;
  }
  return found;
#endif
}

}  // namespace tupelo
