// Arc consistency for binary tables, on bit matrices (after Lecoutre and Vion's AC3-bit).
//
// Arcs have no state of their own, so they are plain records and not Propagator objects.
#pragma once

#include <algorithm>
#include <vector>

#include "propagation/propagator.hpp"
#include "relations/bit_matrix.hpp"

namespace tupelo {

class Arcs {
 public:
  explicit Arcs(std::uint32_t variables) : from_(variables) {}

  // The matrix must outlive the arcs.
  void add(Var x, Var y, const BitMatrix& supports, ConstraintId id) {
    from_[x].push_back({supports.words(), y, supports.most_conflicts(), id});
  }

  // Puts the tightest arcs first, so that `propagate` can stop at the first that is too loose.
  void prepare() {
    for (std::vector<Arc>& arcs : from_) {
      std::ranges::sort(arcs, [](const Arc& a, const Arc& b) {
        return a.most_conflicts != b.most_conflicts ? a.most_conflicts > b.most_conflicts
                                                    : a.id < b.id;
      });
    }
  }

  // Revises the neighbours of x. On a wipe-out, names the constraint in `failed`.
  bool propagate(Store& store, Var x, ConstraintId& failed) {
    Domains& domains = store.domains;
    const std::uint32_t size = domains.size(x);
    if (from_[x].empty() || from_[x].front().most_conflicts < size) return true;
    Value* values = store.numbers.room(size);
    for_each_bit(domains.words(x), [end = values](Value a) mutable { *end++ = a; });
    for (const Arc& arc : from_[x]) {
      if (arc.most_conflicts < size) break;
      const bool alive = domains.narrow(arc.y) ? revise_narrow(store, arc, {values, size})
                                               : revise_wide(store, arc, {values, size});
      if (!alive) {
        failed = arc.id;
        return false;
      }
    }
    return true;
  }

 private:
  struct Arc {
    const Word* supports;
    Var y;
    std::uint32_t most_conflicts;
    ConstraintId id;
  };

  static bool revise_narrow(Store& store, const Arc& arc, std::span<const Value> values) {
    ++store.meter.checks;
    Word unsupported = store.domains.word(arc.y);
    for (const Value a : values) {
      unsupported &= ~arc.supports[a];
      if (unsupported == 0) return true;
    }
    return store.domains.keep(arc.y, ~unsupported);
  }

  static bool revise_wide(Store& store, const Arc& arc, std::span<const Value> values) {
    const std::span<const Word> domain = store.domains.words(arc.y);
    Word* supported = store.zeroed_words(store.domains.capacity(arc.y));
    store.meter.poll_if_due();
    for (const Value a : values) {
      const Word* line = arc.supports + a * domain.size();
      Word unsupported = 0;
      for (std::size_t w = 0; w < domain.size(); ++w) {
        supported[w] |= line[w];
        unsupported |= domain[w] & ~supported[w];
      }
      store.meter.checks += domain.size();
      if (unsupported == 0) return true;
    }
    return store.domains.keep(arc.y, supported);
  }

  std::vector<std::vector<Arc>> from_;
};

}  // namespace tupelo
