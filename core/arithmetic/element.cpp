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

 private:
  static Word* room(Store& store, Var x) { return store.zeroed_words(store.domains.capacity(x)); }

  // Whether x and y may be equal. If both are bitsets, marks the values of y that x has too.
  static bool share(Store& store, Var x, Var y, Word* marks) {
    const Domains& domains = store.domains;
    const Integers& integers = store.integers;
    ++store.meter.checks;
    if (domains.interval(x) || domains.interval(y)) {
      return integers.min(x) <= integers.max(y) && integers.min(y) <= integers.max(x);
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
