// Variables seen as the integers that their values stand for, which ascend with the values.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "state/domains.hpp"

namespace tupelo {

// The coding keeps every number, and every sum that a propagator forms, below 2^62.
using Integer = std::int64_t;

inline Integer floor_div(Integer a, Integer b) {
  return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}
inline Integer ceil_div(Integer a, Integer b) { return -floor_div(-a, b); }

class Integers {
 public:
  explicit Integers(Domains& domains);
  ~Integers();

  void number_from(Var x, Integer first) { numberings_[x] = {first, {}}; }
  void number_by(std::span<const Var> variables, std::span<const Integer> ascending);

  // Whether equal values of x and y stand for equal integers.
  bool alike(Var x, Var y) const {
    return numberings_[x].first == numberings_[y].first &&
           numberings_[x].list.data() == numberings_[y].list.data();
  }

  Integer integer(Var x, Code a) const {
    const Numbering& numbering = numberings_[x];
    return numbering.list.empty() ? numbering.first + a : numbering.list[a];
  }
  // The first value that stands for n or more. It may lie outside the domain, on either side.
  Code code(Var x, Integer n) const {
    const Numbering& numbering = numberings_[x];
    if (numbering.list.empty()) return n - numbering.first;
    return std::ranges::lower_bound(numbering.list, n) - numbering.list.begin();
  }
  // The value that stands for n and is still in the domain, or -1.
  Code find(Var x, Integer n) const {
    const Code a = code(x, n);
    return domains_.holds(x, a) && integer(x, a) == n ? a : -1;
  }

  [[gnu::always_inline]] Integer min(Var x) const { return integer(x, domains_.low(x)); }
  [[gnu::always_inline]] Integer max(Var x) const { return integer(x, domains_.high(x)); }

  bool at_least(Var x, Integer n) { return domains_.at_least(x, code(x, n)); }
  bool at_most(Var x, Integer n) { return domains_.at_most(x, code(x, n + 1) - 1); }
  bool between(Var x, Integer low, Integer high) { return at_least(x, low) && at_most(x, high); }

  // An interval has no holes, so it loses n only from one of its ends.
  bool remove(Var x, Integer n) {
    const Code a = find(x, n);
    if (a < 0) return true;
    if (!domains_.interval(x)) return domains_.remove(x, a);
    if (a == domains_.low(x)) return domains_.at_least(x, a + 1);
    return a != domains_.high(x) || domains_.at_most(x, a - 1);
  }

 private:
  struct Numbering {
    Integer first = 0;
    std::span<const Integer> list;  // empty if the integers are consecutive
  };

  Domains& domains_;
  std::vector<Numbering> numberings_;
  std::vector<std::vector<Integer>> lists_;  // moving a vector leaves its items in place
};

}  // namespace tupelo
