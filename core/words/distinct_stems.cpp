// No two lists of variables spell words with a key in common.

#include <algorithm>
#include <numeric>
#include <utility>

#include "propagation/explanation.hpp"
#include "words/stems.hpp"

namespace tupelo {
namespace {

std::vector<Var> variables_of(const std::vector<std::vector<Var>>& lists) {
  std::vector<Var> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return distinct(std::move(all));
}

// Forward checking: a complete list takes its keys, and one that lacks a single letter loses those
// with which it would clash.
class DistinctStems final : public Propagator {
 public:
  DistinctStems(std::vector<std::vector<Var>> lists, Stems stems)
      : Propagator(variables_of(lists)),
        lists_(std::move(lists)),
        taken_(stems),
        past_(std::move(stems)),
        keys_(taken_.size()),
        order_(lists_.size()),
        filtered_at_(lists_.size(), kNone) {
    std::iota(order_.begin(), order_.end(), 0);
    idempotent = false;
    wakes = Wakes::kOnFixing;
  }

  bool propagate(Store& store) override {
    taken_.back_to(keys_);
    store.meter.checks += order_.size() - done_;
    nearly_complete_.clear();
    for (std::uint32_t i = done_; i < order_.size(); ++i) {
      const std::uint32_t list = order_[i];
      const auto open = [&](Var x) { return !store.domains.fixed(x); };
      const auto end = lists_[list].end();
      if (const auto first = std::find_if(lists_[list].begin(), end, open); first != end) {
        if (std::none_of(first + 1, end, open)) nearly_complete_.emplace_back(list, *first);
        continue;
      }
      if (clashes(store, list, kNone, 0)) return false;
      taken_.take();
      std::swap(order_[i], order_[done_]);
      store.trail.set(done_, done_ + 1);
      store.trail.set(keys_, taken_.size());
    }
    return std::ranges::all_of(nearly_complete_,
                               [&](auto each) { return filter(store, each.first, each.second); });
  }

  // Some complete list clashes with a given word, or with one other.
  bool explain(Explanation& why) override {
    const auto fixed = [&](Var x) { return why.fixed(x); };
    const auto clash = [&](const std::vector<Var>& list) {
      word_.clear();
      for (const Var x : list) word_.push_back(static_cast<Value>(why.min(x)));
      why.store.meter.checks += kChecksPerWord;
      return past_.clashes(word_);
    };
    const auto complete = [&](const auto& list) { return std::ranges::all_of(list, fixed); };
    const std::uint32_t given = past_.size();
    const auto later = std::ranges::find_if(lists_, [&](const auto& list) {
      if (!complete(list)) return false;
      if (clash(list)) return true;
      past_.take();
      return false;
    });
    past_.back_to(given);
    if (later == lists_.end()) return false;
    for (const Var x : *later) why.whole_domain(x);
    if (clash(*later)) return true;
    past_.take();
    const auto earlier = std::find_if(
        lists_.begin(), later, [&](const auto& list) { return complete(list) && clash(list); });
    past_.back_to(given);
    for (const Var x : *earlier) why.whole_domain(x);
    return true;
  }

 private:
  static constexpr std::uint32_t kChecksPerWord = 40;

  // Whether the list would clash, with the value `a` for its one open variable.
  bool clashes(Store& store, std::uint32_t list, Var open, Value a) {
    word_.clear();
    for (const Var x : lists_[list]) {
      const Integer letter = x == open ? store.integers.integer(x, a) : store.integers.min(x);
      word_.push_back(static_cast<Value>(letter));
    }
    store.meter.checks += kChecksPerWord;
    return taken_.clashes(word_);
  }

  bool filter(Store& store, std::uint32_t list, Var x) {
    if (filtered_at_[list] == done_) return true;
    store.trail.set(filtered_at_[list], done_);
    for (Value a = store.domains.min(x); a != kNone; a = store.domains.next(x, a + 1)) {
      if (clashes(store, list, x, a) && !store.domains.remove(x, a)) return false;
    }
    return true;
  }

  std::vector<std::vector<Var>> lists_;
  TakenKeys taken_;
  TakenKeys past_;                    // for explanations
  std::uint32_t keys_;                // how many the complete lists and the given words have
  std::vector<std::uint32_t> order_;  // the complete lists come first
  std::uint32_t done_ = 0;
  std::vector<std::uint32_t> filtered_at_;  // for each list, `done_` at that time
  std::vector<std::pair<std::uint32_t, Var>> nearly_complete_;
  Letters word_;
};

}  // namespace

std::unique_ptr<Propagator> make_distinct_stems(std::vector<std::vector<Var>> lists, Stems stems) {
  return std::make_unique<DistinctStems>(std::move(lists), std::move(stems));
}

}  // namespace tupelo
