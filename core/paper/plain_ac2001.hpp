// AC-2001 as a solver for any binary problem would run it: it looks at every value of a domain,
// compares two tuples by their shared values, and takes the changed variables oldest first.
#pragma once

#include <algorithm>
#include <vector>

#include "paper/filter.hpp"

namespace tupelo::paper {

class PlainAc2001 final : public Filter {
 public:
  explicit PlainAc2001(Csp& csp) : Filter(csp) {
    for (const Arc& arc : csp.arcs) {
      shared_.push_back(shared_positions(scope(arc.from), scope(arc.to)));
      current_support_.emplace_back(domains_.capacity(arc.from), kNone);
      meter_.charge(domains_.capacity(arc.from));
    }
  }

  bool establish() override {
    while (!domains_.queue.empty()) {
      for (const ArcId arc : csp_.arcs_from[domains_.queue.take_oldest()]) {
        if (!revise(opposite(arc))) return false;
      }
    }
    return true;
  }

  bool maintain(std::span<const Var> /*changed*/) override { return establish(); }

 private:
  // Where one original variable stands at the start of an arc, and at its end.
  struct Positions {
    std::uint32_t mine;
    std::uint32_t theirs;
  };

  static std::vector<Positions> shared_positions(std::span<const Var> mine,
                                                 std::span<const Var> theirs) {
    std::vector<Positions> shared;
    for (std::uint32_t i = 0; i < mine.size(); ++i) {
      const std::uint32_t j = std::ranges::find(theirs, mine[i]) - theirs.begin();
      if (j < theirs.size()) shared.push_back({i, j});
    }
    return shared;
  }

  // An original variable is its own scope, and its values are tuples of one.
  std::vector<Var> scope(Var v) const {
    return csp_.is_dual(v) ? csp_.constraints[csp_.encoded[v]].vars : std::vector{v};
  }
  const Tuples* tuples(Var v) const {
    return csp_.is_dual(v) ? csp_.constraints[csp_.encoded[v]].tuples : nullptr;
  }
  static Value at(const Tuples* tuples, Value a, std::uint32_t position) {
    return tuples == nullptr ? a : (*tuples)[a][position];
  }

  bool revise(ArcId id) {
    const Arc& arc = csp_.arcs[id];
    const Word* values = domains_.words(arc.from).data();
    const Word* others = domains_.words(arc.to).data();
    for (Value a = 0, end = domains_.capacity(arc.from); a < end; ++a) {
      if (!test_bit(values, a)) continue;
      ++meter_.checks;
      Value& support = current_support_[id][a];
      if (support != kNone && test_bit(others, support)) continue;
      if (const Value found = seek(id, a, support + 1); found != kNone) {
        csp_.store.trail.set(support, found);
      } else if (!domains_.remove(arc.from, a)) {
        return false;
      }
    }
    meter_.charge(domains_.capacity(arc.from));
    return true;
  }

  Value seek(ArcId id, Value a, Value from) {
    const Arc& arc = csp_.arcs[id];
    const Tuples* mine = tuples(arc.from);
    const Tuples* theirs = tuples(arc.to);
    const Word* others = domains_.words(arc.to).data();
    const std::span<const Positions> shared = shared_[id];
    const Value end = domains_.capacity(arc.to);
    std::uint64_t checks = 0;
    Value b = from;
    for (; b < end; ++b) {
      if (!test_bit(others, b)) continue;
      ++checks;
      auto each = shared.begin();
      while (each != shared.end() && at(mine, a, each->mine) == at(theirs, b, each->theirs)) ++each;
      if (each == shared.end()) break;
    }
    meter_.checks += checks;
    meter_.charge(b - from);
    return b < end ? b : kNone;
  }

  std::vector<std::vector<Positions>> shared_;
  std::vector<std::vector<Value>> current_support_;
};

}  // namespace tupelo::paper
