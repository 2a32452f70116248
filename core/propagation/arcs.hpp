// Arc consistency for binary tables, on bit matrices (after Lecoutre and Vion's AC3-bit).
//
// Arcs have no state of their own, so they are plain records and not Propagator objects.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "propagation/explanation.hpp"
#include "propagation/propagator.hpp"
#include "relations/bit_matrix.hpp"

namespace tupelo {

class Arcs {
 public:
  explicit Arcs(std::uint32_t variables) : variables_(variables) {}

  // The matrices must outlive the arcs.
  void add(Var x, Var y, const BitMatrix& forth, const BitMatrix& back, ConstraintId id) {
    from_.resize(variables_);
    from_[x].push_back({forth.words(), y, forth.most_conflicts(), id, back.words()});
    from_[y].push_back({back.words(), x, back.most_conflicts(), id, forth.words()});
    matrices_.resize(id + 1);
    matrices_[id] = {forth.words(), back.words()};
  }

  // Puts the tightest arcs first, so that `propagate` can stop at the first that is too loose.
  void prepare(const Domains& domains) {
    has_wide_.clear();
    for (std::vector<Arc>& arcs : from_) {
      has_wide_.push_back(
          std::ranges::any_of(arcs, [&](Arc arc) { return !domains.narrow(arc.y); }));
      removals_.resize(std::max(removals_.size(), arcs.size()));
      std::ranges::sort(arcs, [](const Arc& a, const Arc& b) {
        return a.most_conflicts != b.most_conflicts ? a.most_conflicts > b.most_conflicts
                                                    : a.id < b.id;
      });
    }
  }

  // Revises the neighbours of x. Returns false on a wipe-out.
  bool propagate(Store& store, Var x) {
    if (from_.empty()) return true;
    const std::vector<Arc>& arcs = from_[x];
    return arcs.empty() || arcs.front().most_conflicts < store.domains.size(x) || revise(store, x);
  }

  // Whether a constraint, if it is one of these, holds on its fixed variables.
  bool allows(ConstraintId id, std::span<const Var> pair, const Domains& domains) const {
    if (id >= matrices_.size() || matrices_[id][0] == nullptr) return true;
    const Word* line = matrices_[id][0] + domains.min(pair[0]) * domains.words(pair[1]).size();
    return test_bit(line, domains.min(pair[1]));
  }

  // One variable has lost all the supports of the values that the other has left.
  void explain(ConstraintId id, std::span<const Var> pair, Explanation& why) const {
    const Domains& domains = why.domains;
    const bool second = why.pivot() == kNone ? domains.size(pair[1]) < domains.size(pair[0])
                                             : why.pivot() == pair[1];
    const Var x = pair[second ? 1 : 0];
    const Var y = pair[second ? 0 : 1];
    const std::uint32_t width = why.width(y);
    const Word* lines = matrices_[id][second ? 1 : 0];
    Word* supports = why.store.zeroed_words(domains.capacity(y));
    for (std::uint32_t v = 0; v < why.width(x); ++v) {
      for (const std::size_t a : Bits(why.word(x, v), v * kWordBits)) {
        for (std::uint32_t w = 0; w < width; ++w) supports[w] |= lines[a * width + w];
        why.store.meter.checks += width;
      }
    }
    for (std::uint32_t w = 0; w < width; ++w) why.lost(y, w, supports[w]);
    why.whole_domain(x);
  }

 private:
  struct Arc {
    const Word* supports;
    Var y;
    std::uint32_t most_conflicts;
    ConstraintId id;
    const Word* converse;  // the supports of y's values
  };

  struct Removal {
    const Arc* arc;
    Word values;
  };

  static constexpr std::uint32_t kMostFew = 8;
  static constexpr std::uint32_t kLopsided = 4;
  static constexpr std::uint32_t kFixedChecks = 4;

  bool revise(Store& store, Var x) {
    Domains& domains = store.domains;
    const std::uint32_t size = domains.size(x);
    Value* values = store.numbers.room(size + kMostFew);
    for_each_bit(domains.words(x), [end = values](Value a) mutable { *end++ = a; });
    if (size <= kMostFew && has_wide_[x] == 0) {
      std::fill_n(values + size, kMostFew, values[0]);
      if (size == 1) return revise_by_few<1>(store, x, values);
      if (size == 2) return revise_by_few<2>(store, x, values);
      return size <= 4 ? revise_by_few<4>(store, x, values)
                       : revise_by_few<kMostFew>(store, x, values);
    }
    for (const Arc& arc : from_[x]) {
      if (arc.most_conflicts < size) break;
      domains.cause = {arc.id, Cause::kArc};
      const bool alive = domains.narrow(arc.y) ? revise_narrow(store, arc, x, {values, size})
                                               : revise_wide(store, arc, {values, size});
      if (!alive) return false;
    }
    return true;
  }

  // Whether an arc prunes is hard to predict, so a first pass with no branch lists those that do.
  // `values` is x's domain, with repeats to make up the number.
  template <std::uint32_t kValues>
  bool revise_by_few(Store& store, Var x, const Value* values) {
    Domains& domains = store.domains;
    const std::uint32_t size = domains.size(x);
    std::array<Value, kValues> few;
    std::copy_n(values, kValues, few.begin());
    Removal* end = removals_.data();
    const Arc* arc = from_[x].data();
    for (const Arc* last = arc + from_[x].size(); arc != last && arc->most_conflicts >= size;
         ++arc) {
      Word supported = 0;
      for (const Value a : few) supported |= arc->supports[a];
      *end = {arc, domains.word(arc->y) & ~supported};
      end += end->values != 0 ? 1 : 0;
    }
    store.meter.checks += kFixedChecks + (arc - from_[x].data()) + 2 * (end - removals_.data());
    for (const Removal& removal : std::span(removals_.data(), end)) {
      domains.cause = {removal.arc->id, Cause::kArc};
      if (!domains.keep(removal.arc->y, ~removal.values)) return false;
    }
    return true;
  }

  static bool revise_narrow(Store& store, const Arc& arc, Var x, std::span<const Value> values) {
    store.meter.checks += kFixedChecks;
    Word unsupported = store.domains.word(arc.y);
    if (values.size() > kLopsided * store.domains.size(arc.y)) {
      return store.domains.keep(arc.y, supported(arc, store.domains.words(x), unsupported));
    }
    for (const Value a : values) {
      unsupported &= ~arc.supports[a];
      if (unsupported == 0) return true;
    }
    return store.domains.keep(arc.y, ~unsupported);
  }

  // Where y has far fewer values than x, it is quicker to seek a support for each.
  static Word supported(const Arc& arc, std::span<const Word> domain, Word values) {
    Word kept = 0;
    for (const Value b : Bits(values)) {
      Word supports = 0;
      for (std::size_t w = 0; w < domain.size(); ++w) {
        supports |= arc.converse[b * domain.size() + w] & domain[w];
      }
      kept |= Word{supports != 0} << b;
    }
    return kept;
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

  std::uint32_t variables_;
  std::vector<std::vector<Arc>> from_;
  std::vector<std::uint8_t> has_wide_;  // among its neighbours
  std::vector<Removal> removals_;
  std::vector<std::array<const Word*, 2>> matrices_;  // by constraint
};

}  // namespace tupelo
