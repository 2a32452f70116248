// What a nogood is made of: the fact that a variable has lost certain values.
//
// One form serves for x != a, x = a (all but a are lost), x >= a and any other set. Its negation,
// that x has one of those values, is a literal of a *signed* clause (Veksler and Strichman, 2010).
#pragma once

#include "state/domains.hpp"

namespace tupelo {

struct Loss {
  enum Kind : std::uint8_t {
    kNarrow,  // the values that `bits` has a bit for
    kWide,    // the same, in one word of a longer bitset
    kBelow,   // the values of an interval that are less than `bits`
    kAbove,   // those that are greater
  };

  Word bits;
  std::uint32_t place;  // in Domains::all_words
  Var var : 30;
  Kind kind : 2;

  static Loss of_values(const Domains& domains, Var x, std::uint32_t w, Word values) {
    return {values, domains.place(x) + w, x, domains.narrow(x) ? kNarrow : kWide};
  }
  static Loss below(const Domains& domains, Var x, Code a) {
    return {static_cast<Word>(a), domains.place(x), x, kBelow};
  }
  static Loss above(const Domains& domains, Var x, Code a) {
    return {static_cast<Word>(a), domains.place(x) + 1, x, kAbove};
  }

  bool of_interval() const { return kind >= kBelow; }

  // Whether it has come about, when its place has this word.
  bool holds(Word word) const {
    if (!of_interval()) [[likely]]
      return (word & bits) == 0;
    return kind == kBelow ? word >= bits : word <= bits;
  }

  // The two ends of an interval count as two variables, since it cannot have a hole.
  bool same_variable(const Loss& other) const { return var == other.var && kind == other.kind; }

  // Makes it come about. Returns false if that would leave no value.
  bool impose(Domains& domains) const {
    if (!of_interval()) return domains.remove_word(var, place - domains.place(var), bits);
    return kind == kBelow ? domains.at_least(var, bits) : domains.at_most(var, bits);
  }
};

}  // namespace tupelo
