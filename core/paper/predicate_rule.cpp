// GAC-2001's search for supports in a predicate: try the valid tuples in lexicographic order.

#include <algorithm>
#include <utility>
#include <vector>

#include "paper/filters.hpp"

namespace tupelo::paper {
namespace {

class PredicateRule final : public Rule {
 public:
  PredicateRule(Predicate holds, std::span<const std::uint32_t> sizes)
      : holds_(std::move(holds)), tuple_(sizes.size()) {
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
    for (; more; more = advance(seek, arity - 1)) {
      ++store.meter.checks;
      store.meter.poll_after_long_step();
      if (!holds_(tuple_)) continue;
      for (std::uint32_t i = 0; i < arity; ++i) store.trail.set(support[i], tuple_[i]);
      return true;
    }
    return false;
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

  Predicate holds_;
  std::vector<Value> tuple_;
  std::vector<std::vector<Value>> current_support_;
};

}  // namespace

std::unique_ptr<Rule> make_predicate_rule(Predicate holds, std::span<const std::uint32_t> sizes) {
  return std::make_unique<PredicateRule>(std::move(holds), sizes);
}

}  // namespace tupelo::paper
