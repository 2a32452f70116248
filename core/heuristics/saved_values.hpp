// The default value heuristic: a variable's saved value if it has one, else an end of its domain.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/decision.hpp"

namespace tupelo {

class SavedValues {
 public:
  explicit SavedValues(const Domains& domains)
      : domains_(domains), saved_(domains.count(), kUnsaved), from_top_(domains.count()) {}

  void shuffle(Random& random) {
    for (Var x = 0; x < saved_.size(); ++x) {
      if (!domains_.interval(x)) saved_[x] = random.below(domains_.capacity(x));
    }
  }

  void forget() { std::ranges::fill(saved_, kUnsaved); }
  void start_from_top(Var x) { from_top_[x] = 1; }

  // Solution saving (Demirović et al., 2018): a better solution is often near the last one.
  void save_solution() {
    for (Var x = 0; x < saved_.size(); ++x) saved_[x] = domains_.low(x);
  }

  void save(std::span<const Code> solution) { std::ranges::copy(solution, saved_.begin()); }

  Decision decide(Var x) const {
    const bool possible = domains_.holds(x, saved_[x]);
    const Code low = domains_.low(x);
    const Code high = domains_.high(x);
    const Code wanted = possible ? saved_[x] : from_top_[x] != 0 ? high : low;
    if (!domains_.interval(x)) return {x, Decision::Kind::kEqual, wanted};
    // An interval is halved, since refuting its values one by one would take too long.
    const Decision half = Decision::lower_half(domains_, x);
    return wanted <= half.value ? half : half.opposite();
  }

 private:
  static constexpr Code kUnsaved = -1;

  const Domains& domains_;
  std::vector<Code> saved_;
  std::vector<std::uint8_t> from_top_;
};

}  // namespace tupelo
