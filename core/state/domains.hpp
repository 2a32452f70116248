// The current domain of every variable, with the changes that led to it.
//
// A *narrow* variable has at most 64 values, so its domain is one word. A *wide* one is a longer
// bitset. An *interval* is just its two ends, and only the methods that take a Code apply to it.
// A change that would empty a domain is not made: the method returns false instead.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/bits.hpp"
#include "base/stack.hpp"
#include "state/cause.hpp"
#include "state/propagation_queue.hpp"

namespace tupelo {

struct Assignment {
  Var var;
  Value value;
};

class Domains {
 public:
  struct Change {
    Word lost;  // the bits that changed
    std::uint32_t place;
    Var var;
    std::uint32_t old_size;
    Cause cause;
  };

  // The capacity of an interval.
  static constexpr std::uint32_t kInterval = kNone;

  explicit Domains(std::span<const std::uint32_t> sizes);
  ~Domains();

  // Gives an interval its initial values, from 0 to `last`.
  void set_interval(Var x, Code last) {
    words_[places_[x] + 1] = last;
    sizes_[x] = interval_size(x);
  }

  PropagationQueue queue;
  Cause cause;  // of the changes that come next

  std::uint32_t count() const { return sizes_.size(); }
  std::uint32_t capacity(Var x) const { return capacities_[x]; }
  bool narrow(Var x) const { return capacities_[x] <= kWordBits; }
  bool interval(Var x) const { return capacities_[x] == kInterval; }

  std::span<const std::uint32_t> sizes() const { return sizes_; }
  std::uint32_t size(Var x) const { return sizes_[x]; }
  bool fixed(Var x) const { return sizes_[x] == 1; }
  Word word(Var narrow_x) const { return words_[narrow_x]; }
  std::span<const Word> words(Var x) const {
    return {&words_[places_[x]], words_for(capacities_[x])};
  }
  bool contains(Var x, Value a) const { return test_bit(&words_[places_[x]], a); }

  // All the domains lie in one array. An interval has its low end at its place, and then its high.
  std::span<const Word> all_words() const { return words_; }
  std::uint32_t place(Var x) const { return places_[x]; }

  // The least value that is at least `a`, or kNone.
  Value next(Var x, Value a) const {
    const std::span<const Word> domain = words(x);
    Word wanted = ~(bit(a) - 1);
    for (std::uint32_t w = a / kWordBits; w < domain.size(); ++w, wanted = ~Word{0}) {
      if ((domain[w] & wanted) != 0) return w * kWordBits + first_bit(domain[w] & wanted);
    }
    return kNone;
  }
  Value min(Var x) const { return narrow(x) ? first_bit(word(x)) : next(x, 0); }

  // Arithmetic does little else than call these two.
  [[gnu::always_inline]] Code low(Var x) const {
    if (narrow(x)) return first_bit(word(x));
    const Word* first = &words_[places_[x]];
    if (interval(x)) return *first;
    std::size_t w = 0;
    while (first[w] == 0) ++w;
    return w * kWordBits + first_bit(first[w]);
  }
  [[gnu::always_inline]] Code high(Var x) const {
    if (narrow(x)) return last_bit(word(x));
    const Word* first = &words_[places_[x]];
    if (interval(x)) return first[1];
    std::size_t w = (capacities_[x] - 1) / kWordBits;
    while (first[w] == 0) --w;
    return w * kWordBits + last_bit(first[w]);
  }
  bool holds(Var x, Code a) const {
    return interval(x) ? a >= low(x) && a <= high(x) : a >= 0 && a < capacity(x) && contains(x, a);
  }

  // The clock ticks at every change, assignment and undo. It never goes back, so a time from an
  // abandoned branch only errs on the safe side.
  std::uint64_t clock() const { return clock_; }
  std::uint64_t changed_at(Var x) const { return changed_at_[x]; }

  bool keep(Var narrow_x, Word allowed) {
    const Word left = words_[narrow_x] & allowed;
    if (left == words_[narrow_x]) return true;
    if (left == 0) return false;
    write(narrow_x, narrow_x, left);
    return true;
  }

  bool keep(Var x, const Word* allowed) {
    const std::span<const Word> domain = words(x);
    Word left = 0;
    Word lost = 0;
    for (std::size_t w = 0; w < domain.size(); ++w) {
      left |= domain[w] & allowed[w];
      lost |= domain[w] & ~allowed[w];
    }
    if (left == 0 || lost == 0) return left != 0;
    for (std::size_t w = 0; w < domain.size(); ++w) {
      if ((domain[w] & ~allowed[w]) != 0) write(x, places_[x] + w, domain[w] & allowed[w]);
    }
    return true;
  }

  bool remove(Var x, Value a) {
    if (!contains(x, a)) return true;
    if (fixed(x)) return false;
    const std::size_t place = places_[x] + a / kWordBits;
    write(x, place, words_[place] & ~bit(a));
    return true;
  }

  // Removes those of the values in word `w` of the domain that `values` has a bit for.
  bool remove_word(Var x, std::uint32_t w, Word values) {
    const std::size_t place = places_[x] + w;
    const Word lost = words_[place] & values;
    if (lost == 0) return true;
    if (count_bits(lost) == sizes_[x]) return false;
    write(x, place, words_[place] ^ lost);
    return true;
  }

  // On failure, the first values may have gone already.
  bool remove_all(Var x, std::span<const Value> ascending) {
    for (std::size_t i = 0; i < ascending.size();) {
      const std::uint32_t w = ascending[i] / kWordBits;
      Word values = 0;
      for (; i < ascending.size() && ascending[i] / kWordBits == w; ++i)
        values |= bit(ascending[i]);
      if (!remove_word(x, w, values)) return false;
    }
    return true;
  }

  // Keeps only those values, of word `kept` of the domain, that `values` has a bit for.
  bool keep_word(Var x, std::uint32_t kept, Word values) {
    const std::span<const Word> domain = words(x);
    if ((domain[kept] & values) == 0) return false;
    for (std::size_t w = 0; w < domain.size(); ++w) {
      const Word left = w == kept ? domain[w] & values : 0;
      if (domain[w] != left) write(x, places_[x] + w, left);
    }
    return true;
  }

  bool assign(Var x, Value a) {
    ++clock_;
    return keep_word(x, a / kWordBits, bit(a));
  }

  bool at_least(Var x, Code a) {
    if (a <= low(x)) return true;
    if (a > high(x)) return false;
    if (interval(x)) return move_end(x, 0, a);
    for (std::uint32_t w = 0; w < a / kWordBits; ++w) remove_word(x, w, ~Word{0});
    return remove_word(x, a / kWordBits, bit(a) - 1);
  }

  bool at_most(Var x, Code a) {
    if (a >= high(x)) return true;
    if (a < low(x)) return false;
    if (interval(x)) return move_end(x, 1, a);
    for (std::uint32_t w = a / kWordBits + 1; w < words(x).size(); ++w) remove_word(x, w, ~Word{0});
    return remove_word(x, a / kWordBits, ~(2 * bit(a) - 1));
  }

  // Every change still in force, oldest first.
  std::span<const Change> changes() const { return changes_.items(); }

  Bits lost(const Change& change) const {
    return Bits(change.lost, (change.place - places_[change.var]) * kWordBits);
  }

  // From now on, each move of an interval's end is a change of its own.
  void log_every_move() { every_move_ = true; }

  // Returns the number of changes so far, as a point to undo to.
  std::size_t mark() { return marked_ = changes_.size(); }

  void undo_to(std::size_t changes) {
    while (changes_.size() > changes) {
      const Change& change = changes_.pop();
      words_[change.place] ^= change.lost;
      sizes_[change.var] = change.old_size;
    }
    mark();
    ++clock_;
    queue.clear();
  }

 private:
  // The low end, the high end, and for each of them where in `changes_` it was last saved.
  static constexpr std::uint32_t kIntervalWords = 4;

  void write(Var x, std::uint32_t place, Word left) {
    const Word lost = words_[place] ^ left;
    changes_.push({lost, place, x, sizes_[x], cause});
    sizes_[x] -= count_bits(lost);
    words_[place] = left;
    announce(x);
  }

  // Two ends can creep towards each other a million times, so a level keeps one change for each.
  bool move_end(Var x, std::size_t end, Code a) {
    const std::uint32_t place = places_[x] + end;
    Word& saved = words_[place + 2];
    if (every_move_ || saved < marked_ || saved >= changes_.size() ||
        changes_[saved].place != place) {
      saved = changes_.size();
      changes_.push({0, place, x, sizes_[x], cause});
    }
    changes_[saved].lost ^= words_[place] ^ a;
    words_[place] = a;
    sizes_[x] = interval_size(x);
    announce(x);
    return true;
  }

  std::uint32_t interval_size(Var x) const {
    return std::min<Code>(high(x) - low(x) + 1, kNone / 2);
  }

  void announce(Var x) {
    changed_at_[x] = ++clock_;
    queue.add(x);
  }

  bool every_move_ = false;
  std::size_t marked_ = 0;
  std::uint64_t clock_ = 1;
  std::vector<std::uint32_t> capacities_;
  std::vector<std::uint32_t> sizes_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint64_t> changed_at_;
  std::vector<Word> words_;
  Stack<Change> changes_;
};

extern template class Stack<Domains::Change>;

}  // namespace tupelo
