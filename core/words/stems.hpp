// What makes two words too alike to stand in one crossword: a stem, or a long run of letters.
//
// Both are *keys* of a word, so words clash just when they share a key. model/stems.py has the
// same.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "propagation/propagator.hpp"

namespace tupelo {

using Letters = std::vector<Value>;

// A word that ends so has the stem with `replacement` in that place, if that is long enough.
struct Ending {
  Letters letters;
  Letters replacement;
  std::uint32_t shortest;
};

struct Stems {
  std::vector<Ending> endings;
  std::uint32_t run;           // the length of the runs that are keys, or 0
  std::vector<Letters> given;  // words that are there from the start, and may clash with each other
};

// The keys of the words so far: a hash table that is also a stack, so that a search can go back.
class TakenKeys {
 public:
  explicit TakenKeys(Stems stems);

  // Works out the word's keys, and returns whether one of them is taken.
  bool clashes(std::span<const Value> word);
  // Takes the keys of the word that was last asked about.
  void take();

  std::uint32_t size() const { return taken_; }
  void back_to(std::uint32_t size) {
    while (taken_ > size) release();
  }

 private:
  struct Key {
    std::uint32_t start;  // in `letters_`
    std::uint32_t length;
    std::uint32_t bucket;
    std::uint32_t earlier;  // in the same bucket
  };

  static constexpr std::uint32_t kBucketBits = 12;

  void add_key(std::span<const Value> head, std::span<const Value> tail);
  void release();

  Stems stems_;
  std::vector<Key> keys_;  // those past the taken ones are the last word's
  std::uint32_t taken_ = 0;
  Letters letters_;
  std::vector<std::uint32_t> latest_;
};

// The words that the lists of variables spell have no key in common. The variables are bitsets.
std::unique_ptr<Propagator> make_distinct_stems(std::vector<std::vector<Var>> lists, Stems stems);

}  // namespace tupelo
