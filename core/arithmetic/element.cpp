// result = items[index]: arc consistent on bitset domains, and on bounds where one is an interval.

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class Element final : public Propagator {
 public:
  Element(Var index, std::vector<Var> items, Var result)
      : Propagator(distinct(items, {index, result})),
        index_(index),
        items_(std::move(items)),
        result_(result) {
    idempotent = false;
    wakes = Wakes::kLater;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    Integers& integers = store.integers;
    Word* supported = domains.interval(result_) ? nullptr : room(store, result_);
    bool by_value = supported != nullptr;
    Integer low = std::numeric_limits<Integer>::max();
    Integer high = -low;
    for (Value i = domains.min(index_); i != kNone; i = domains.next(index_, i + 1)) {
      const Var item = items_[i];
      if (share(store, item, result_, supported)) {
        by_value = by_value && !domains.interval(item);
        if (domains.fixed(result_)) continue;
        low = std::min(low, integers.min(item));
        high = std::max(high, integers.max(item));
      } else if (!domains.remove(index_, i)) {
        return false;
      }
    }
    if (!domains.fixed(result_) &&
        !(by_value ? domains.keep(result_, supported) : integers.between(result_, low, high))) {
      return false;
    }
    return !domains.fixed(index_) || follow_result(store, items_[domains.min(index_)]);
  }

  // An item that the index can no longer pick is free.
  void describe(const Store& store, Residual& residual) const override {
    const Domains& domains = store.domains;
    residual.bind_or_note(domains, index_);
    residual.bind_or_note(domains, result_);
    for_each_bit(domains.words(index_),
                 [&](Value i) { residual.bind_or_note(domains, items_[i]); });
    residual.is_summary = true;
  }

  // The result can equal no item that the index may still pick.
  bool explain(Explanation& why) override {
    why.whole_domain(index_);
    for (std::uint32_t w = 0; w < why.width(index_); ++w) {
      for (const Value i : Bits(why.word(index_, w), w * kWordBits)) {
        const bool turned = items_[i] == why.pivot();
        if (!explain_apart(why, turned ? result_ : items_[i], turned ? items_[i] : result_)) {
          return false;
        }
      }
    }
    return true;
  }

 private:
  // Why x and y differ. A value that both have lost is put down to x only if that is free.
  static bool explain_apart(Explanation& why, Var x, Var y) {
    const Integers& integers = why.store.integers;
    ++why.store.meter.checks;
    if (why.domains.interval(x) || why.domains.interval(y)) {
      const bool under = why.max(x) < why.min(y);
      const Integer ceiling = under ? why.min(y) - 1 : why.max(y);
      why.at_most(under ? x : y, ceiling);
      why.at_least(under ? y : x, ceiling + 1);
      return under || why.min(x) > ceiling;
    }
    for (std::uint32_t w = 0; w < why.width(x); ++w) {
      const Word left = why.word(x, w);
      const Word free = ~left & why.free_values(x, w);
      for (const Value a : Bits(why.root_word(x, w), w * kWordBits)) {
        ++why.store.meter.checks;
        const Code b = why.code_of(y, integers.integer(x, a));
        if (b < 0) continue;
        if ((free & bit(a)) == 0 && !why.contains(y, b)) {
          why.lost_value(y, b);
        } else if ((left & bit(a)) == 0) {
          why.lost_value(x, a);
        } else {
          return false;
        }
      }
    }
    return true;
  }

  static Word* room(Store& store, Var x) { return store.zeroed_words(store.domains.capacity(x)); }

  // Whether x and y may be equal. If both are bitsets, marks the values of y that x has too.
  static bool share(Store& store, Var x, Var y, Word* marks) {
    const Domains& domains = store.domains;
    const Integers& integers = store.integers;
    ++store.meter.checks;
    if (domains.interval(x) || domains.interval(y)) {
      return integers.min(x) <= integers.max(y) && integers.min(y) <= integers.max(x);
    }
    if (domains.fixed(y)) {
      set_bit(marks, domains.low(y));
      return integers.find(x, integers.min(y)) >= 0;
    }
    bool any = false;
    if (integers.alike(x, y)) {
      for (std::size_t w = 0; w < std::min(domains.words(x).size(), domains.words(y).size()); ++w) {
        marks[w] |= domains.words(x)[w];
        any = any || meet(domains.words(x)[w], domains.words(y)[w]);
      }
      return any;
    }
    const bool walk_x = domains.size(x) < domains.size(y);
    const Var walked = walk_x ? x : y;
    store.meter.checks += domains.size(walked);
    for_each_bit(domains.words(walked), [&](Value a) {
      const Code b = integers.find(walk_x ? y : x, integers.integer(walked, a));
      if (b < 0) return;
      set_bit(marks, walk_x ? b : a);
      any = true;
    });
    return any;
  }

  bool follow_result(Store& store, Var item) const {
    if (store.domains.interval(item) || store.domains.interval(result_)) {
      return store.integers.between(item, store.integers.min(result_), store.integers.max(result_));
    }
    Word* supported = room(store, item);
    return share(store, result_, item, supported) && store.domains.keep(item, supported);
  }

  Var index_;
  std::vector<Var> items_;
  Var result_;
};

}  // namespace

std::unique_ptr<Propagator> make_element(Var index, std::vector<Var> items, Var result) {
  return std::make_unique<Element>(index, std::move(items), result);
}

}  // namespace tupelo
