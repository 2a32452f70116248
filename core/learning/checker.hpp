// The checking mode: verifies each explanation and each learnt nogood, by exhaustive search.
//
// It works on a twin of the network that never learns, so a false clause cannot vouch for itself.
// An explanation is checked against its one constraint, and a nogood against them all.
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>

#include "propagation/explanation.hpp"
#include "propagation/network.hpp"
#include "search/decision.hpp"

namespace tupelo {

class Checker {
 public:
  // The twin has the same constraints as the learner's network, in the same order.
  explicit Checker(Network& twin) : twin_(twin), domains_(twin.store.domains) { twin.prepare(); }

  Network& twin() { return twin_; }

  // `id` is kNone for a learnt clause, which was checked when it was learnt.
  void check_explanation(const Explanation& why, std::span<const Loss> losses, ConstraintId id) {
    for (const Loss& loss : losses) {
      const Var x = loss.var;
      const Word shown = loss.kind == Loss::kBelow   ? why.low(x)
                         : loss.kind == Loss::kAbove ? why.high(x)
                                                     : why.word(x, loss.place - domains_.place(x));
      if (!loss.holds(shown)) throw std::logic_error("an explanation cites what had not happened");
    }
    if (id != kNone && has_solution(why, losses, id)) {
      throw std::logic_error("an explanation does not follow from its constraint");
    }
  }

  void check_nogood(const Explanation& why, std::span<const Loss> nogood) {
    if (has_solution(why, nogood, kNone)) {
      throw std::logic_error("a learnt clause does not follow from the constraints");
    }
  }

 private:
  // Within the learner's root domains, which rest on checked clauses and on the objective's bound.
  bool has_solution(const Explanation& why, std::span<const Loss> losses, ConstraintId id) {
    twin_.store.push();
    bool open = true;
    for (Var x = 0; x < domains_.count() && open; ++x) {
      domains_.queue.add(x);
      if (domains_.interval(x)) {
        open =
            domains_.at_least(x, why.root_word(x, 0)) && domains_.at_most(x, why.root_word(x, 1));
        continue;
      }
      for (std::uint32_t w = 0; w < why.width(x) && open; ++w) {
        open = domains_.remove_word(x, w, ~why.root_word(x, w));
      }
    }
    const auto impose = [&](const Loss& loss) { return loss.impose(domains_); };
    const bool found = open && std::ranges::all_of(losses, impose) && search(id);
    twin_.store.pop();
    return found;
  }

  bool search(ConstraintId id) {
    if (!(id == kNone ? twin_.propagate() : twin_.propagate_only(id))) return false;
    Var x = kNone;
    const auto consider = [&](Var y) {
      if (!domains_.fixed(y) && (x == kNone || domains_.size(y) < domains_.size(x))) x = y;
    };
    for (Var y = 0; id == kNone && y < domains_.count(); ++y) consider(y);
    if (id != kNone) std::ranges::for_each(twin_.scope(id), consider);
    if (x == kNone) return id == kNone || twin_.propagate_only(id);
    const Decision half = Decision::lower_half(domains_, x);
    return std::ranges::any_of(std::array{half, half.opposite()}, [&](Decision side) {
      twin_.store.push();
      const bool found = side.take(domains_) && search(id);
      twin_.store.pop();
      return found;
    });
  }

  Network& twin_;
  Domains& domains_;
};

}  // namespace tupelo
