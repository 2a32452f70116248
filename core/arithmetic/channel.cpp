// Assignments in pairs that hold or fail together, such as x[i] = j and y[j] = i.
#include <algorithm>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {

namespace {

class Channel final : public Propagator {
 public:
  Channel(std::span<const Var> variables, std::vector<Assignment> partners, const Domains& domains)
      : Propagator(variables), partners_(std::move(partners)) {
    wakes = Wakes::kLater;
    Start start{};
    for (const Var x : scope) {
      starts_.push_back(start);
      start = {start.value + domains.capacity(x), start.word + words_for(domains.capacity(x))};
      seen_.resize(start.word);
      fill_bits(&seen_[starts_.back().word], domains.capacity(x));
    }
  }

  bool propagate(Store& store) override {
    for (std::uint64_t since = ran_at, now = 0; now != store.domains.clock(); since = now) {
      now = store.domains.clock();
      store.meter.checks += scope.size() / 4;
      for (std::uint32_t i = 0; i < scope.size(); ++i) {
        if (store.domains.changed_at(scope[i]) > since && !pass_on(store, i)) return false;
      }
    }
    return true;
  }

  // Some variable has only values whose partners are lost: the pivot, or one that has fixed it.
  bool explain(Explanation& why) override {
    if (why.pivot() == kNone) return explain_stranded(why, stranded_);
    const std::uint32_t i = std::ranges::lower_bound(scope, why.pivot()) - scope.begin();
    if (explain_stranded(why, i)) return true;
    why.retract();
    return explain_stranded(why, partner(i, why.domains.low(scope[i])).var);
  }

 private:
  struct Start {
    std::uint32_t value;
    std::uint32_t word;
  };

  Assignment partner(std::uint32_t i, Value a) const { return partners_[starts_[i].value + a]; }

  bool pass_on(Store& store, std::uint32_t i) {
    Domains& domains = store.domains;
    const std::span<const Word> words = domains.words(scope[i]);
    for (std::uint32_t w = 0; w < words.size(); ++w) {
      Word& seen = seen_[starts_[i].word + w];
      const Word lost = seen & ~words[w];
      if (lost == 0) continue;
      store.trail.set(seen, words[w]);
      store.meter.checks += 2 * count_bits(lost);
      for (const Value a : Bits(lost, w * kWordBits)) {
        const auto [j, b] = partner(i, a);
        stranded_ = j;
        if (j != kNone && !domains.remove(scope[j], b)) return false;
      }
    }
    if (!domains.fixed(scope[i])) return true;
    const auto [j, b] = partner(i, domains.low(scope[i]));
    stranded_ = i;
    return j != kNone && domains.keep_word(scope[j], b / kWordBits, bit(b));
  }

  bool explain_stranded(Explanation& why, std::uint32_t i) const {
    for (std::uint32_t w = 0; w < why.width(scope[i]); ++w) {
      for (const Value a : Bits(why.word(scope[i], w), w * kWordBits)) {
        const auto [j, b] = partner(i, a);
        if (j == kNone) continue;
        if (why.contains(scope[j], b)) return false;
        why.lost_value(scope[j], b);
      }
    }
    why.whole_domain(scope[i]);
    return true;
  }

  std::vector<Assignment> partners_;
  std::vector<Start> starts_;
  std::vector<Word> seen_;  // the domains as of the last call
  std::uint32_t stranded_ = 0;
};

}  // namespace

std::unique_ptr<Propagator> make_channel(std::span<const Var> variables,
                                         std::vector<Assignment> partners, const Domains& domains) {
  return std::make_unique<Channel>(variables, std::move(partners), domains);
}

}  // namespace tupelo
