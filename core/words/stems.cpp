#include "words/stems.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace tupelo {

TakenKeys::TakenKeys(Stems stems) : stems_(std::move(stems)), latest_(1 << kBucketBits, kNone) {
  for (const Letters& word : stems_.given) {
    clashes(word);
    take();
  }
}

bool TakenKeys::clashes(std::span<const Value> word) {
  if (keys_.size() > taken_) letters_.resize(keys_[taken_].start);
  keys_.resize(taken_);
  for (const auto& [letters, replacement, shortest] : stems_.endings) {
    if (letters.size() > word.size()) continue;
    const std::span<const Value> head = word.first(word.size() - letters.size());
    if (!std::equal(letters.rbegin(), letters.rend(), word.rbegin())) continue;
    if (head.size() + replacement.size() >= shortest) add_key(head, replacement);
  }
  constexpr std::array kNoStem{kNone};
  for (std::size_t end = stems_.run; stems_.run != 0 && end <= word.size(); ++end) {
    add_key(word.first(end).last(stems_.run), kNoStem);
  }
  const auto spelling = [&](const Key& key) {
    return std::span(letters_).subspan(key.start, key.length);
  };
  for (const Key& key : std::span(keys_).subspan(taken_)) {
    for (std::uint32_t other = latest_[key.bucket]; other != kNone; other = keys_[other].earlier) {
      if (std::ranges::equal(spelling(key), spelling(keys_[other]))) return true;
    }
  }
  return false;
}

void TakenKeys::take() {
  for (; taken_ < keys_.size(); ++taken_) {
    keys_[taken_].earlier = std::exchange(latest_[keys_[taken_].bucket], taken_);
  }
}

void TakenKeys::add_key(std::span<const Value> head, std::span<const Value> tail) {
  constexpr std::uint32_t kGoldenRatio = 0x9e3779b1;
  const std::uint32_t start = letters_.size();
  std::uint32_t hash = 0;
  for (const std::span<const Value> part : {head, tail}) {
    for (const Value letter : part) {
      letters_.push_back(letter);
      hash = (hash + letter + 1) * kGoldenRatio;
    }
  }
  const std::uint32_t length = letters_.size() - start;
  keys_.push_back({start, length, hash >> (32 - kBucketBits), kNone});
}

void TakenKeys::release() {
  const Key& key = keys_[--taken_];
  latest_[key.bucket] = key.earlier;
}

}  // namespace tupelo
