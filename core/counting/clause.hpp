// Clauses over variables of any size: "x is in this set, or y is in that one, or ...".
//
// This is the form in which rules are rewritten. clause_set.hpp has the one that is searched.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/bits.hpp"

namespace tupelo::counting {

// Some values of one variable. Sets that meet in an operation are of the same variable.
class ValueSet {
 public:
  explicit ValueSet(std::uint32_t capacity = 0) : words_(words_for(capacity)) {}
  explicit ValueSet(std::span<const Word> words) : words_(words.begin(), words.end()) {}

  static ValueSet all(std::uint32_t capacity) {
    ValueSet set(capacity);
    fill_bits(set.words_.data(), capacity);
    return set;
  }
  static ValueSet only(Value a, std::uint32_t capacity) {
    ValueSet set(capacity);
    set.add(a);
    return set;
  }

  bool operator==(const ValueSet&) const = default;
  bool operator<(const ValueSet& other) const { return words_ < other.words_; }

  std::span<const Word> words() const { return words_; }
  bool has(Value a) const { return test_bit(words_.data(), a); }
  bool empty() const {
    return std::ranges::all_of(words_, [](Word word) { return word == 0; });
  }
  std::uint32_t size() const {
    std::uint32_t values = 0;
    for (const Word word : words_) values += count_bits(word);
    return values;
  }
  bool meets(std::span<const Word> other) const {
    for (std::size_t w = 0; w < words_.size(); ++w) {
      if ((words_[w] & other[w]) != 0) return true;
    }
    return false;
  }
  bool contains(std::span<const Word> other) const {
    for (std::size_t w = 0; w < words_.size(); ++w) {
      if ((other[w] & ~words_[w]) != 0) return false;
    }
    return true;
  }

  void add(Value a) { set_bit(words_.data(), a); }
  void remove(Value a) { words_[a / kWordBits] &= ~bit(a); }
  void add(std::span<const Word> other) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] |= other[w];
  }
  void keep(std::span<const Word> other) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= other[w];
  }
  void remove(std::span<const Word> other) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= ~other[w];
  }

  // The values of `domain` that this set lacks.
  ValueSet rest_of(std::span<const Word> domain) const {
    ValueSet rest(domain);
    rest.remove(words_);
    return rest;
  }
  ValueSet complement(std::uint32_t capacity) const { return rest_of(all(capacity).words()); }

 private:
  std::vector<Word> words_;
};

// The statement that a variable has one of some values.
struct Term {
  Var var;
  ValueSet values;

  bool operator==(const Term&) const = default;
  bool operator<(const Term& other) const {
    return var != other.var ? var < other.var : values < other.values;
  }
};

// One of the terms must hold. Their variables ascend, each once.
using Clause = std::vector<Term>;

inline std::vector<const Clause*> pointers_to(std::span<const Clause> clauses) {
  std::vector<const Clause*> pointers;
  pointers.reserve(clauses.size());
  for (const Clause& clause : clauses) pointers.push_back(&clause);
  return pointers;
}

// Makes a clause of any terms.
inline Clause clause_of(std::vector<Term> terms) {
  std::ranges::sort(terms, {}, &Term::var);
  Clause clause;
  clause.reserve(terms.size());
  for (Term& term : terms) {
    if (!clause.empty() && clause.back().var == term.var) {
      clause.back().values.add(term.values.words());
    } else {
      clause.push_back(std::move(term));
    }
  }
  return clause;
}

}  // namespace tupelo::counting
