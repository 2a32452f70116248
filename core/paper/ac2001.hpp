// AC-2001 (Bessière and Régin, 2001), the generic baseline for all three encodings.
//
// It checks a pair of values in constant time, but knows nothing of groups beyond that.
#pragma once

#include <vector>

#include "paper/filter.hpp"

namespace tupelo::paper {

class Ac2001 final : public Filter {
 public:
  explicit Ac2001(Csp& csp) : Filter(csp) {
    for (const Arc& arc : csp.arcs) {
      current_support_.emplace_back(domains_.capacity(arc.from), kNone);
      meter_.charge(domains_.capacity(arc.from));
    }
  }

  // The domains' queue starts out with every variable, and gains each one that changes.
  bool establish() override {
    while (!domains_.queue.empty()) {
      const Var changed = domains_.queue.take(domains_.sizes());
      for (const ArcId arc : csp_.arcs_from[changed]) {
        if (!revise(opposite(arc))) return false;
      }
    }
    return true;
  }

  bool maintain(std::span<const Var> /*changed*/) override { return establish(); }

 private:
  // Removes the values at the start of the arc that have no support at its end.
  bool revise(ArcId id) {
    const Arc& arc = csp_.arcs[id];
    const std::uint32_t* mine = arc.groups->group_of().data();
    const std::uint32_t* theirs = csp_.arcs[opposite(id)].groups->group_of().data();
    const std::span<const Word> others = domains_.words(arc.to);
    const std::span<const Word> values = domains_.words(arc.from);
    Value* current_support = current_support_[id].data();
    for (std::uint32_t w = 0; w < values.size(); ++w) {
      Word lost = 0;
      meter_.checks += count_bits(values[w]);
      for (const Value a : Bits(values[w], w * kWordBits)) {
        Value& support = current_support[a];
        if (support != kNone && test_bit(others.data(), support)) continue;
        const Value found = seek(others, support + 1, theirs, mine[a]);
        if (found == kNone) {
          lost |= bit(a);
        } else {
          csp_.store.trail.set(support, found);
        }
      }
      if (!domains_.remove_word(arc.from, w, lost)) return false;
      meter_.poll_if_due();
    }
    return true;
  }

  Value seek(std::span<const Word> others, Value from, const std::uint32_t* theirs,
             std::uint32_t group) {
    Word wanted = ~(bit(from) - 1);
    for (std::uint32_t w = from / kWordBits; w < others.size(); ++w, wanted = ~Word{0}) {
      const Word tried = others[w] & wanted;
      for (const Value b : Bits(tried, w * kWordBits)) {
        if (theirs[b] != group) continue;
        meter_.checks += count_bits(tried & (bit(b) - 1)) + 1;
        return b;
      }
      meter_.checks += count_bits(tried);
    }
    return kNone;
  }

  std::vector<std::vector<Value>> current_support_;
};

}  // namespace tupelo::paper
