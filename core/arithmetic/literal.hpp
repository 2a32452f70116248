// The statement that a variable's value is, or is not, in a set that fits one word of its domain.
#pragma once

#include "propagation/explanation.hpp"

namespace tupelo {

struct Literal {
  Var var;
  std::uint32_t word;
  Word values;
  bool negated;

  [[gnu::always_inline]] bool possible(const Domains& domains) const {
    return negated ? outside(domains) : inside(domains);
  }
  [[gnu::always_inline]] bool certain(const Domains& domains) const {
    return !(negated ? inside(domains) : outside(domains));
  }

  bool make(Domains& domains, bool truth) const {
    return truth != negated ? domains.keep_word(var, word, values)
                            : domains.remove_word(var, word, values);
  }

  // Whether it has this truth in the domains that are to be explained.
  bool has(const Explanation& why, bool truth) const {
    if (truth == negated) return (why.word(var, word) & values) == 0;
    for (std::uint32_t w = 0; w < why.width(var); ++w) {
      if ((why.word(var, w) & others(w)) != 0) return false;
    }
    return true;
  }

  // Whether it costs nothing to say that it has.
  bool free(const Explanation& why, bool truth) const {
    if (truth == negated) return (values & ~why.free_values(var, word)) == 0;
    for (std::uint32_t w = 0; w < why.width(var); ++w) {
      if ((others(w) & ~why.free_values(var, w)) != 0) return false;
    }
    return true;
  }

  void explain(Explanation& why, bool truth) const {
    if (truth == negated) return why.lost(var, word, values);
    for (std::uint32_t w = 0; w < why.width(var); ++w) why.lost(var, w, others(w));
  }

 private:
  Word others(std::uint32_t w) const { return w == word ? ~values : ~Word{0}; }
  Word common(const Domains& domains) const {
    return domains.all_words()[domains.place(var) + word] & values;
  }
  bool inside(const Domains& domains) const { return common(domains) != 0; }
  bool outside(const Domains& domains) const {
    if (domains.narrow(var)) return (domains.word(var) & ~values) != 0;
    return count_bits(common(domains)) != domains.size(var);
  }
};

}  // namespace tupelo
