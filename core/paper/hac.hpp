// HAC, arc consistency for the hidden variable encoding: Figure 3, lines 15 to 26.
#pragma once

#include "paper/constraint_filter.hpp"

namespace tupelo::paper {

class Hac final : public ConstraintFilter {
 public:
  using ConstraintFilter::ConstraintFilter;

  // hFC0 is binary forward checking: it prunes the dual variables next to the current one.
  bool forward_check(Var current) override { return absorb(current); }

  // hFC1, or FC+, goes on to their original variables.
  bool check_projections(Var current) override {
    return absorb(current) && revise_around(current, [](ConstraintId) { return true; });
  }

 private:
  using ConstraintFilter::absorb;

  bool revise(Occurrence at) override {
    const Constraint& constraint = csp_.constraints[at.constraint];
    const Var x = constraint.vars[at.position];
    // A tuple is valid if it is still in the dual variable's domain: one look-up, at any arity.
    const auto valid = [tuples = domains_.words(constraint.dual).data()](Row tuple) {
      return test_bit(tuples, tuple);
    };
    for (Value a = domains_.min(x); a != kNone; a = domains_.next(x, a + 1)) {   // line 16
      if (seek_support(at, a, valid)) continue;                                  // lines 17 to 19
      if (!domains_.remove(x, a)) return false;                                  // line 21
      for (const Occurrence& other : csp_.occurrences[x]) {                      // line 22
        if (active(other.constraint) && !remove_tuples(other, a)) return false;  // lines 23, 24
      }
    }
    return true;
  }

  bool absorb(Occurrence at) override {
    const Var x = csp_.constraints[at.constraint].vars[at.position];
    if (csp_.plain) return scan_and_remove(at, [&](Value a) { return !domains_.contains(x, a); });
    for (Value a = 0; a < domains_.capacity(x); ++a) {
      if (!domains_.contains(x, a) && !remove_tuples(at, a)) return false;
    }
    return true;
  }

  bool remove_tuples(Occurrence at, Value a) {
    if (csp_.plain) return scan_and_remove(at, [a](Value b) { return b == a; });
    const std::span<const Row> tuples = candidates(at, a);  // the earlier ones are gone already
    skip(at, a, tuples.size());
    meter_.charge(tuples.size());
    return domains_.remove_all(csp_.constraints[at.constraint].dual, tuples);
  }

  // Line 23 without an index: each tuple that is left in D(v_l) is looked at.
  template <class Gone>
  bool scan_and_remove(Occurrence at, Gone gone) {
    const Constraint& constraint = csp_.constraints[at.constraint];
    const std::span<const Word> left = domains_.words(constraint.dual);
    meter_.charge(domains_.size(constraint.dual) + left.size());
    for (std::uint32_t w = 0; w < left.size(); ++w) {
      Word lost = 0;
      for (const Row tuple : Bits(left[w], w * kWordBits)) {
        if (gone((*constraint.tuples)[tuple][at.position])) lost |= bit(tuple);
      }
      if (!domains_.remove_word(constraint.dual, w, lost)) return false;
    }
    return true;
  }
};

}  // namespace tupelo::paper
