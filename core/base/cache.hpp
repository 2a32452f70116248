// What was found for each subproblem, under a key that states the subproblem in full.
//
// A key is never a hash alone, so no collision can make an answer wrong.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

using Words = std::span<const Word>;

inline std::uint32_t hash_of(Words key) {
  Word hash = key.size();
  for (const Word word : key) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15;
    hash ^= hash >> 29;
  }
  return (hash * 0xBF58476D1CE4E5B9) >> 32;
}

// An open-addressed table whose entries lie end to end in large pages.
class Generation {
 public:
  std::size_t bytes() const { return sizeof(Word) * words_ + sizeof(Slot) * slots_.size(); }

  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash & mask()]); }

  std::optional<Words> find(Words key, std::uint32_t hash) const {
    for (std::size_t i = hash & mask(); slots_[i].place != kNone; i = (i + 1) & mask()) {
      if (slots_[i].hash != hash) continue;
      const Word* entry = &pages_[slots_[i].place / kPageWords][slots_[i].place % kPageWords];
      if (std::ranges::equal(key, Words(entry + 1, entry[0] >> 32))) {
        return Words(entry + 1 + key.size(), static_cast<std::uint32_t>(entry[0]));
      }
    }
    return std::nullopt;
  }

  // An entry is the two lengths in one word, the key, and the result.
  Words add(Words key, std::uint32_t hash, Words result) {
    const std::size_t length = 1 + key.size() + result.size();
    if (pages_.empty() || pages_.back().size() + length > kPageWords) {
      pages_.emplace_back().reserve(std::max(length, kPageWords));
    }
    std::vector<Word>& page = pages_.back();
    if (4 * ++entries_ > 3 * slots_.size()) grow();
    insert({hash, static_cast<std::uint32_t>((pages_.size() - 1) * kPageWords + page.size())});
    page.push_back(Word{key.size()} << 32 | result.size());
    page.insert(page.end(), key.begin(), key.end());
    page.insert(page.end(), result.begin(), result.end());
    words_ += length;
    return Words(page).last(result.size());
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t place = kNone;
  };

  static constexpr std::size_t kPageWords = 1 << 16;

  std::size_t mask() const { return slots_.size() - 1; }

  void insert(Slot slot) {
    std::size_t i = slot.hash & mask();
    while (slots_[i].place != kNone) i = (i + 1) & mask();
    slots_[i] = slot;
  }

  void grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.place != kNone) insert(slot);
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::vector<std::vector<Word>> pages_;
  std::size_t entries_ = 0;
  std::size_t words_ = 0;
};

// When the young generation has half the budget, the old one is dropped, and with it whatever has
// not been asked for since the last time. That costs time, but changes no answer.
class Cache {
 public:
  // A larger cache could not number its places.
  static constexpr std::size_t kMostBytes = std::size_t{1} << 33;

  explicit Cache(std::size_t budget) : budget_(std::min(budget, kMostBytes)) {}

  void prefetch(std::uint32_t hash) const { young_.prefetch(hash); }

  // The result stays in place until the next `keep`.
  std::optional<Words> find(Words key, std::uint32_t hash) {
    if (const std::optional<Words> result = young_.find(key, hash)) return result;
    const std::optional<Words> result = old_.find(key, hash);
    return result ? young_.add(key, hash, *result) : result;
  }

  void keep(Words key, std::uint32_t hash, Words result) {
    if (young_.bytes() > budget_ / 2) old_ = std::exchange(young_, {});
    young_.add(key, hash, result);
  }

 private:
  std::size_t budget_;
  Generation young_;
  Generation old_;
};

}  // namespace tupelo
