// Arc consistency for all-different (Régin, 1994), on bitsets.
//
// A Hall set is k variables that have only k values between them, which no other may then take.
// Match each variable to a value of its own. Those that cannot move, even by pushing others along,
// are in Hall sets, and the smallest such sets are the strongly connected components.

#include <algorithm>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class HallSets final : public Propagator {
 public:
  HallSets(std::span<const Var> variables, const Store& store)
      : Propagator(variables), match_(variables.size(), kNone) {
    wakes = Wakes::kLater;
    for (const Var x : scope) {
      for (Value a = 0; a < store.domains.capacity(x); ++a) {
        integers_.push_back(store.integers.integer(x, a));
      }
    }
    std::vector<Integer> listed = integers_;
    std::ranges::sort(integers_);
    integers_.erase(std::ranges::unique(integers_).begin(), integers_.end());
    integers_.shrink_to_fit();
    auto next = listed.begin();
    for (const Var x : scope) {
      std::vector<Value>& places = places_.emplace_back(store.domains.capacity(x));
      for (Value& place : places) {
        place = std::ranges::lower_bound(integers_, *next++) - integers_.begin();
      }
      if (places.back() + 1 == places.size()) places = {};
    }
    width_ = words_for(integers_.size());
    bits_.resize((scope.size() + kSets) * width_);
    owner_.resize(integers_.size());
    parent_.resize(integers_.size());
  }

  bool propagate(Store& store) override {
    if (!choose_suspects(store)) return !open_.empty() || all_differ(store);
    for (const std::uint32_t i : open_) load(store, i, store.domains.words(scope[i]));
    if (!match_suspects(store.meter)) return false;
    suspects_.resize(absorb_into(kFree, store.meter));  // the others can move
    if (suspects_.empty()) return true;
    for (const std::uint32_t i : open_) {
      const bool tight = match_[i] != kNone && owner_[match_[i]] == i && !has(kFree, match_[i]);
      if (!tight && !keep(store, i, set(kFree))) return false;
    }
    while (!suspects_.empty()) split_component(store);
    return true;
  }

  // AllDifferent says all that there is to say.
  void describe(const Store& /*store*/, Residual& /*residual*/) const override {}

  // When no matching covers the variables, the search for one has met more of them than values.
  bool explain(Explanation& why) override {
    suspects_.clear();
    for (std::uint32_t i = 0; i < scope.size(); ++i) {
      const Var x = scope[i];
      Word* words = why.store.zeroed_words(why.domains.capacity(x));
      for (std::uint32_t w = 0; w < why.width(x); ++w) words[w] = why.word(x, w);
      load(why.store, i, {words, why.width(x)});
      suspects_.push_back(i);
    }
    if (match_suspects(why.store.meter)) return false;
    for (const std::uint32_t i : queue_) {
      const Var x = scope[i];
      for (std::uint32_t w = 0; w < why.width(x); ++w) {
        Word outside = places_[i].empty() ? ~set(kForward)[w] : 0;
        for (const Value a : Bits(places_[i].empty() ? 0 : why.root_word(x, w), w * kWordBits)) {
          outside |= has(kForward, places_[i][a]) ? 0 : bit(a);
        }
        why.lost(x, w, outside);
      }
    }
    return true;
  }

 private:
  enum Set : std::uint8_t { kFree, kForward, kBackward, kSets };

  Word* set(Set name) { return &bits_[name * width_]; }
  bool has(Set name, Value v) { return test_bit(set(name), v); }
  Word* domain(std::uint32_t i) { return &bits_[(i + kSets) * width_]; }
  bool meets(std::uint32_t i, Set name) {
    Word common = 0;
    for (std::size_t w = 0; w < width_; ++w) common |= domain(i)[w] & set(name)[w];
    return common != 0;
  }

  // A Hall set of k needs k variables of at most k values, which mostly rules them all out.
  bool choose_suspects(Store& store) {
    const Domains& domains = store.domains;
    store.meter.checks += scope.size();
    open_.clear();
    for (std::uint32_t i = 0; i < scope.size(); ++i) {
      if (!domains.fixed(scope[i])) open_.push_back(i);
    }
    if (open_.size() <= 2) return false;
    with_size_.assign(open_.size() + 1, 0);
    for (const std::uint32_t i : open_) {
      ++with_size_[std::min<std::size_t>(domains.size(scope[i]), open_.size())];
    }
    std::uint32_t largest = 0;
    for (std::uint32_t k = 2, small = 0; k < open_.size(); ++k) {
      small += with_size_[k];
      if (small >= k) largest = k;
    }
    suspects_.clear();
    for (const std::uint32_t i : open_) {
      if (domains.size(scope[i]) <= largest) suspects_.push_back(i);
    }
    return !suspects_.empty();
  }

  // For a scope that is all fixed.
  bool all_differ(Store& store) {
    std::fill_n(set(kForward), width_, 0);
    store.meter.checks += scope.size();
    for (std::uint32_t i = 0; i < scope.size(); ++i) {
      const Value a = store.domains.min(scope[i]);
      const Value v = places_[i].empty() ? a : places_[i][a];
      if (has(kForward, v)) return false;
      set_bit(set(kForward), v);
    }
    return true;
  }

  void load(Store& store, std::uint32_t i, std::span<const Word> words) {
    store.meter.checks += width_;
    std::fill_n(domain(i), width_, 0);
    if (places_[i].empty()) {
      std::ranges::copy(words, domain(i));
    } else {
      store.meter.checks += store.domains.size(scope[i]);
      for_each_bit(words, [&](Value a) { set_bit(domain(i), places_[i][a]); });
    }
  }

  // The last matching is nearly right, so it is mended rather than made anew.
  bool match_suspects(Meter& meter) {
    std::ranges::fill(owner_, kNone);
    fill_bits(set(kFree), integers_.size());
    for (const std::uint32_t i : suspects_) {
      const Value v = match_[i];
      if (v != kNone && test_bit(domain(i), v) && owner_[v] == kNone) {
        take(i, v);
      } else {
        match_[i] = kNone;
      }
    }
    return std::ranges::all_of(suspects_, [&](std::uint32_t i) {
      meter.checks += width_;
      return match_[i] != kNone || augment(i, meter);
    });
  }

  void take(std::uint32_t i, Value v) {
    match_[i] = v;
    owner_[v] = i;
    set(kFree)[v / kWordBits] &= ~bit(v);
  }

  // Breadth first to a free value, then each variable on the way moves along.
  bool augment(std::uint32_t start, Meter& meter) {
    Word* seen = set(kForward);
    std::fill_n(seen, width_, 0);
    queue_.assign(1, start);
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      const std::uint32_t i = queue_[head];
      meter.checks += 1 + width_;
      meter.poll_if_due();
      for (std::uint32_t w = 0; w < width_; ++w) {
        for (Value v : Bits(domain(i)[w] & ~seen[w], w * kWordBits)) {
          parent_[v] = i;
          if (owner_[v] != kNone) {
            queue_.push_back(owner_[v]);
            continue;
          }
          while (v != kNone) {
            const Value left = match_[parent_[v]];
            take(parent_[v], v);
            v = left;
          }
          return true;
        }
        seen[w] |= domain(i)[w];
      }
    }
    return false;
  }

  // Adds to `name` the match of each suspect that can reach it, and stops suspecting those.
  // They end up behind the others; returns how many others there are.
  std::size_t absorb_into(Set name, Meter& meter) {
    std::size_t others = suspects_.size();
    for (std::size_t before = 0; before != others;) {
      before = others;
      meter.checks += others * (1 + width_ / 4);
      meter.poll_if_due();
      for (std::size_t s = others; s-- > 0;) {
        if (!meets(suspects_[s], name)) continue;
        set_bit(set(name), match_[suspects_[s]]);
        std::swap(suspects_[s], suspects_[--others]);
      }
    }
    return others;
  }

  // Confines to its own values the component of one suspect.
  void split_component(Store& store) {
    const Value root = match_[suspects_.front()];
    Word* component = set(kForward);
    std::fill_n(component, 2 * width_, 0);
    set_bit(set(kBackward), root);
    const std::size_t unrelated = absorb_into(kBackward, store.meter);
    set_bit(component, root);
    queue_.assign(1, owner_[root]);
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      for (std::uint32_t w = 0; w < width_; ++w) {
        const Word reached = domain(queue_[head])[w] & set(kBackward)[w] & ~component[w];
        component[w] |= reached;
        for (const Value v : Bits(reached, w * kWordBits)) queue_.push_back(owner_[v]);
      }
    }
    for (const std::uint32_t i : queue_) keep(store, i, component);
    const auto placed = [&](std::uint32_t i) { return test_bit(component, match_[i]); };
    suspects_.erase(std::remove_if(suspects_.begin() + unrelated, suspects_.end(), placed),
                    suspects_.end());
  }

  bool keep(Store& store, std::uint32_t i, const Word* allowed) {
    store.meter.checks += 1 + width_;
    if (places_[i].empty()) return store.domains.keep(scope[i], allowed);
    const std::span<const Word> words = store.domains.words(scope[i]);
    store.meter.checks += store.domains.size(scope[i]);
    for (std::uint32_t w = 0; w < words.size(); ++w) {
      Word lost = 0;
      for (const Value a : Bits(words[w], w * kWordBits)) {
        lost |= test_bit(allowed, places_[i][a]) ? 0 : bit(a);
      }
      if (!store.domains.remove_word(scope[i], w, lost)) return false;
    }
    return true;
  }

  std::vector<Integer> integers_;           // all that the variables can take; values index this
  std::vector<std::vector<Value>> places_;  // each variable's values there; empty if the same
  std::size_t width_;
  std::vector<Word> bits_;
  std::vector<Value> match_;
  std::vector<std::uint32_t> owner_;
  std::vector<std::uint32_t> parent_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> suspects_;
  std::vector<std::uint32_t> with_size_;
  std::vector<std::uint32_t> queue_;
};

}  // namespace

std::unique_ptr<Propagator> make_hall_sets(std::span<const Var> variables, const Store& store) {
  return std::make_unique<HallSets>(variables, store);
}

}  // namespace tupelo
