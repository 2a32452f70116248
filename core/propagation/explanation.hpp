// How a constraint is asked why it failed, or why it removed some values.
//
// The two are one question. To explain a removal, the constraint is shown the domains as they were
// just before, but with the *pivot*, the variable that lost the values, having only those. It then
// cannot hold, and answers with losses that are enough to make it so. Nothing is recorded while
// propagating, so a search that never asks pays nothing.
#pragma once

#include <span>
#include <vector>

#include "state/history.hpp"
#include "state/store.hpp"

namespace tupelo {

class Explanation {
 public:
  using Time = History::Time;

  // `needed` has, for each place of a bitset, lost values that the asker already relies on.
  Explanation(Store& of, const History& history, const std::vector<Word>& needed)
      : store(of), domains(of.domains), history_(history), needed_(needed) {}

  Store& store;
  const Domains& domains;  // for what does not change; the past is read through the methods below

  void ask_of_failure() {
    time_ = history_.now();
    pivot_ = kNone;
    first_ = losses_.size();
  }

  // `part` is all or some of what the change at time `t` brought about.
  void ask_of_change(Time t, const Loss& part) {
    time_ = t - 1;
    pivot_ = part.var;
    part_ = part;
    first_ = losses_.size();
  }

  // The answers to all questions that are still open, one after another.
  std::vector<Loss>& losses() { return losses_; }
  void retract() { losses_.resize(first_); }

  Var pivot() const { return pivot_; }

  // The domains in question.
  Word word(Var x, std::uint32_t w = 0) const {
    const std::uint32_t place = domains.place(x) + w;
    if (x == pivot_) return place == part_.place ? part_.bits : 0;
    return history_.word(place, time_);
  }
  std::uint32_t width(Var x) const { return words_for(domains.capacity(x)); }
  bool contains(Var x, Value a) const { return (word(x, a / kWordBits) & bit(a)) != 0; }

  Code low(Var x) const {
    if (domains.interval(x)) {
      if (x == pivot_ && part_.kind == Loss::kAbove) return part_.bits + 1;
      return history_.word(domains.place(x), time_);
    }
    for (std::uint32_t w = 0;; ++w) {
      if (const Word values = word(x, w)) return w * kWordBits + first_bit(values);
    }
  }
  Code high(Var x) const {
    if (domains.interval(x)) {
      if (x == pivot_ && part_.kind == Loss::kBelow) return part_.bits - 1;
      return history_.word(domains.place(x) + 1, time_);
    }
    for (std::uint32_t w = width(x) - 1;; --w) {
      if (const Word values = word(x, w)) return w * kWordBits + last_bit(values);
    }
  }
  bool fixed(Var x) const { return low(x) == high(x); }
  Integer min(Var x) const { return store.integers.integer(x, low(x)); }
  Integer max(Var x) const { return store.integers.integer(x, high(x)); }

  // The value of a bitset that stands for n, lost or not, or -1.
  Code code_of(Var x, Integer n) const {
    const Code a = store.integers.code(x, n);
    return a >= 0 && a < domains.capacity(x) && store.integers.integer(x, a) == n ? a : -1;
  }

  // What was lost at the root goes without saying.
  Word root_word(Var x, std::uint32_t w = 0) const { return history_.root(domains.place(x) + w); }
  Code root_low(Var x) const;
  Code root_high(Var x) const;
  Integer root_min(Var x) const { return store.integers.integer(x, root_low(x)); }
  Integer root_max(Var x) const { return store.integers.integer(x, root_high(x)); }

  // Which losses make the better reasons: those that cost nothing, and then the early ones.
  Word free_values(Var x, std::uint32_t w = 0) const {
    return x == pivot_ ? ~Word{0} : needed_[domains.place(x) + w] | ~root_word(x, w);
  }
  Time time_of(Var x, Value a) const {
    return history_.time_of(Loss::of_values(domains, x, a / kWordBits, bit(a)));
  }
  Time last_change(Var x) const;

  // The parts of the answer.
  void lost(Var x, std::uint32_t w, Word values) {
    values &= root_word(x, w);
    if (values != 0) losses_.push_back(Loss::of_values(domains, x, w, values));
  }
  void lost_value(Var x, Value a) { lost(x, a / kWordBits, bit(a)); }
  void lost_below(Var x, Code a);
  void lost_above(Var x, Code a);
  void at_least(Var x, Integer n) { lost_below(x, store.integers.code(x, n)); }
  void at_most(Var x, Integer n) { lost_above(x, store.integers.code(x, n + 1) - 1); }
  void bounds(Var x) {
    lost_below(x, low(x));
    lost_above(x, high(x));
  }
  void whole_domain(Var x);

 private:
  const History& history_;
  const std::vector<Word>& needed_;
  std::vector<Loss> losses_;
  std::size_t first_ = 0;
  Time time_ = 0;
  Var pivot_ = kNone;
  Loss part_{};
};

}  // namespace tupelo
