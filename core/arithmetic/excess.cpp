#include "arithmetic/excess.hpp"

#include <algorithm>
#include <functional>

namespace tupelo {

namespace {

// Sums are read as if multiplied by the sign, so that too much is always the fault.
class Excess {
 public:
  Excess(const Sum& sum, Integer sign, Explanation& why) : sum_(sum), sign_(sign), why_(why) {}

  bool explain(Integer limit) {
    const std::size_t terms = sum_.variables.size() + sum_.literals.size();
    why_.store.meter.checks += 2 * terms;
    risen_ = why_.store.zeroed_words(terms * kWordBits);
    slack_ = least_sum() - sign_ * limit - 1;
    if (slack_ < 0) return false;
    // What the slack allows is left out, the latest first, as it is the likeliest to be resolved.
    if (slack_ > 0) sort_by_time();
    for (const Word key : std::span(risen_, count_)) {
      const auto i = static_cast<std::uint32_t>(key);
      const bool optional = key != i;
      if (i < sum_.variables.size()) {
        give(sign_ * sum_.variables[i].first, sum_.variables[i].second, optional);
      } else if (const auto& [weight, literal] = sum_.literals[i - sum_.variables.size()];
                 optional && weight <= slack_) {
        slack_ -= weight;
      } else {
        literal.explain(why_, sign_ > 0);
      }
    }
    return true;
  }

 private:
  void sort_by_time() {
    for (Word& key : std::span(risen_, count_)) {
      const auto i = static_cast<std::uint32_t>(key);
      if (key == i) continue;
      const std::size_t variables = sum_.variables.size();
      const Var x =
          i < variables ? sum_.variables[i].second : sum_.literals[i - variables].second.var;
      key = (Word{why_.last_change(x)} << 32) | i;
    }
    std::sort(risen_, risen_ + count_, std::greater{});
  }

  // Also lists the terms that may have risen since the root. A high bit marks those that are not
  // free.
  Integer least_sum() {
    Integer total = 0;
    Word i = 0;
    const auto list = [&](bool free) { risen_[count_++] = (free ? 0 : Word{1} << 32) | i; };
    for (const auto& [weight, x] : sum_.variables) {
      const bool rising = sign_ * weight > 0;
      const Integer bound = rising ? why_.min(x) : why_.max(x);
      total += sign_ * weight * bound;
      if (bound != (rising ? why_.root_min(x) : why_.root_max(x))) list(x == why_.pivot());
      ++i;
    }
    for (const auto& [weight, literal] : sum_.literals) {
      const bool risen = literal.has(why_, sign_ > 0);
      if (risen == (sign_ > 0)) total += sign_ * weight;
      if (risen) list(literal.free(why_, sign_ > 0));
      ++i;
    }
    return total;
  }

  void give(Integer weight, Var x, bool optional) {
    const Integer bound = weight > 0 ? why_.min(x) : why_.max(x);
    Integer steps = 0;
    if (optional && slack_ >= std::abs(weight)) {
      const Integer risen = weight > 0 ? bound - why_.root_min(x) : why_.root_max(x) - bound;
      steps = std::min(risen, slack_ / std::abs(weight));
      slack_ -= steps * std::abs(weight);
    }
    weight > 0 ? why_.at_least(x, bound - steps) : why_.at_most(x, bound + steps);
  }

  const Sum& sum_;
  Integer sign_;
  Explanation& why_;
  Word* risen_ = nullptr;
  std::uint32_t count_ = 0;
  Integer slack_ = 0;
};

}  // namespace

bool explain_excess(const Sum& sum, Integer sign, Integer limit, Explanation& why) {
  return Excess(sum, sign, why).explain(limit);
}

}  // namespace tupelo
