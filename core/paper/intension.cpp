// GAC-2001 on a constraint in intension: try the valid tuples in lexicographic order.

#include <algorithm>
#include <cstdlib>
#include <utility>
#include <vector>

#include "paper/filters.hpp"

namespace tupelo::paper {
namespace {

class Intension : public Rule {
 public:
  explicit Intension(std::span<const std::uint32_t> sizes) : tuple_(sizes.size()) {
    for (const std::size_t size : sizes) current_support_.emplace_back(size * sizes.size(), kNone);
  }

  bool revise(Store& store, const View& view, std::uint32_t position) override {
    const Var x = view.var(position);
    for (Value a = store.domains.min(x); a != kNone; a = store.domains.next(x, a + 1)) {
      const Seek seek{view, position, a};
      if (!supported(store, seek) && !store.domains.remove(x, a)) return false;
    }
    return true;
  }

 protected:
  // kNone if the tuple is allowed. Otherwise a position after which no change would help, given
  // that the value at `fixed` stays.
  virtual std::uint32_t violation(std::span<const Value> tuple, std::uint32_t fixed,
                                  Meter& meter) = 0;

 private:
  // The tuples that have value `a` at `position`, and valid values elsewhere.
  struct Seek {
    const View& view;
    std::uint32_t position;
    Value a;

    Value next(std::uint32_t i, Value from) const {
      if (i != position) return view.next(i, from);
      return from <= a ? a : kNone;
    }
  };

  bool supported(Store& store, const Seek& seek) {
    const std::uint32_t arity = tuple_.size();
    Value* support = &current_support_[seek.position][std::size_t{seek.a} * arity];
    bool more = true;
    if (support[0] == kNone) {
      fill_from(seek, 0);
    } else {
      ++store.meter.checks;
      std::copy_n(support, arity, tuple_.begin());
      std::uint32_t i = 0;
      while (i < arity && seek.view.contains(i, tuple_[i])) ++i;
      if (i == arity) return true;
      more = advance(seek, i);
    }
    while (more) {
      ++store.meter.checks;
      const std::uint32_t last = violation(tuple_, seek.position, store.meter);
      if (last == kNone) break;
      more = advance(seek, last);
    }
    for (std::uint32_t i = 0; more && i < arity; ++i) store.trail.set(support[i], tuple_[i]);
    return more;
  }

  // Moves to the next valid tuple that differs at or before position `last`.
  bool advance(const Seek& seek, std::uint32_t last) {
    for (std::uint32_t i = last + 1; i-- > 0;) {
      tuple_[i] = seek.next(i, tuple_[i] + 1);
      if (tuple_[i] == kNone) continue;
      fill_from(seek, i + 1);
      return true;
    }
    return false;
  }

  void fill_from(const Seek& seek, std::uint32_t first) {
    for (std::uint32_t i = first; i < tuple_.size(); ++i) tuple_[i] = seek.next(i, 0);
  }

  std::vector<Value> tuple_;
  std::vector<std::vector<Value>> current_support_;
};

class PredicateRule final : public Intension {
 public:
  PredicateRule(Predicate holds, std::span<const std::uint32_t> sizes)
      : Intension(sizes), holds_(std::move(holds)) {}

 private:
  std::uint32_t violation(std::span<const Value> tuple, std::uint32_t /*fixed*/,
                          Meter& meter) override {
    meter.poll_after_long_step();
    return holds_(tuple) ? kNone : tuple.size() - 1;
  }

  Predicate holds_;
};

// Section 6.3.2's "specialized propagators (written as functions)". Naming the first frequency that
// is too close to another spares the millions of tuples that begin alike at arity 8.
class PlainSeparation final : public Intension {
 public:
  PlainSeparation(std::span<const std::uint32_t> sizes, Frequencies frequencies, std::int64_t gap,
                  std::uint32_t wide, std::int64_t wide_gap)
      : Intension(sizes),
        frequencies_(std::move(frequencies)),
        gap_(gap),
        wide_(wide),
        wide_gap_(wide_gap) {}

 private:
  std::uint32_t violation(std::span<const Value> tuple, std::uint32_t fixed,
                          Meter& meter) override {
    meter.poll_if_due();
    const auto close = [&](std::uint32_t i, std::uint32_t j) {
      const std::int64_t distance = std::abs(frequencies_[i][tuple[i]] - frequencies_[j][tuple[j]]);
      return distance <= (std::min(i, j) < wide_ ? wide_gap_ : gap_);
    };
    for (std::uint32_t j = 0; j < tuple.size(); ++j) {
      if (j != fixed && close(j, fixed)) return j;
      for (std::uint32_t i = 0; i < j; ++i) {
        if (close(i, j)) return j;
      }
    }
    return kNone;
  }

  Frequencies frequencies_;
  std::int64_t gap_;
  std::uint32_t wide_;
  std::int64_t wide_gap_;
};

}  // namespace

std::unique_ptr<Rule> make_predicate_rule(Predicate holds, std::span<const std::uint32_t> sizes) {
  return std::make_unique<PredicateRule>(std::move(holds), sizes);
}

std::unique_ptr<Rule> make_plain_separation(Frequencies frequencies, std::int64_t gap,
                                            std::uint32_t wide, std::int64_t wide_gap) {
  std::vector<std::uint32_t> sizes;
  for (const auto& column : frequencies) sizes.push_back(column.size());
  return std::make_unique<PlainSeparation>(sizes, std::move(frequencies), gap, wide, wide_gap);
}

}  // namespace tupelo::paper
