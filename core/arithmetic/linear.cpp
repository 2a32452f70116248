// A weighted sum of variables and literals lies between two bounds, or differs from a constant.
//
// With a condition, that need hold only when the condition does. Sums, counts, clauses and the
// truth of any comparison all come down to this one propagator, which reasons on bounds.

#include <optional>
#include <utility>
#include <vector>

#include "arithmetic/arithmetic.hpp"
#include "arithmetic/excess.hpp"

namespace tupelo {
namespace {

class Linear final : public Propagator {
 public:
  Linear(Sum sum, Integer lower, Integer upper, bool differs, std::optional<Literal> condition)
      : Propagator(scope_of(sum, condition)),
        sum_(std::move(sum)),
        open_variables_(sum_.variables.size()),
        open_literals_(sum_.literals.size()),
        lower_(lower),
        upper_(upper),
        differs_(differs),
        condition_(condition) {
    idempotent = false;
    if (scope.size() > kMostEager) wakes = Wakes::kLater;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    if (condition_ && !condition_->possible(domains)) return mark_entailed(store);
    store.meter.checks += 4;
    const Range range = measure(store);
    const bool within = range.low >= lower_ && range.high <= upper_;
    const bool beyond = range.low > upper_ || range.high < lower_;
    if (differs_ ? beyond : within) return mark_entailed(store);
    if (differs_ ? within : beyond) return condition_ && condition_->make(domains, false);
    if (condition_ && !condition_->certain(domains)) return true;
    if (differs_) return range.open > 1 || avoid(store, range);
    const Integer rise = upper_ - range.low;
    const Integer fall = range.high - lower_;
    return range.widest <= std::min(rise, fall) || tighten(store, rise, fall);
  }

  bool explain(Explanation& why) override {
    if (differs_) return false;
    if (condition_) condition_->explain(why, true);
    return explain_excess(sum_, 1, upper_, why) || explain_excess(sum_, -1, lower_, why);
  }

  // Of the terms that are settled, only their total matters, and that only as far as it makes a
  // bound bite.
  void describe(const Store& store, Residual& residual) const override {
    const Domains& domains = store.domains;
    if (condition_ && !condition_->possible(domains)) return;
    Range range{settled_, settled_};
    const auto add = [&](Var x, std::pair<Integer, Integer> its) {
      range.add(its.first, its.second);
      if (its.first != its.second) residual.bound.push_back(x);
    };
    for (const auto& [weight, x] : std::span(sum_.variables).first(open_variables_)) {
      add(x, ends(store, weight, x));
    }
    for (const auto& [weight, literal] : std::span(sum_.literals).first(open_literals_)) {
      add(literal.var, ends(store, weight, literal));
    }
    const bool within = range.low >= lower_ && range.high <= upper_;
    const bool beyond = range.low > upper_ || range.high < lower_;
    if (differs_ ? beyond : within) return residual.clear();
    if (condition_ && !condition_->certain(domains)) residual.bound.push_back(condition_->var);
    residual.key.push_back(std::max(lower_, range.low) - range.low);
    residual.key.push_back(range.high - std::min(upper_, range.high));
    residual.is_summary = true;
  }

 private:
  // A longer sum waits until the cheaper constraints have settled, and then runs once.
  static constexpr std::size_t kMostEager = 3;

  struct Range {
    Integer low = 0;
    Integer high = 0;
    Integer widest = 0;
    std::uint32_t open = 0;

    void add(Integer least, Integer most) {
      low += least;
      high += most;
      widest = std::max(widest, most - least);
      open += least != most ? 1 : 0;
    }
  };

  static std::vector<Var> scope_of(const Sum& sum, const std::optional<Literal>& condition) {
    std::vector<Var> scope;
    scope.reserve(sum.variables.size() + sum.literals.size() + 1);
    for (const auto& [_, x] : sum.variables) scope.push_back(x);
    for (const auto& [_, literal] : sum.literals) scope.push_back(literal.var);
    if (condition) scope.push_back(condition->var);
    return distinct(std::move(scope));
  }

  // The least and the greatest value of a term.
  [[gnu::always_inline]] static std::pair<Integer, Integer> ends(const Store& store, Integer weight,
                                                                 Var x) {
    const Integer first = weight * store.integers.min(x);
    const Integer last = weight * store.integers.max(x);
    return {std::min(first, last), std::max(first, last)};
  }
  [[gnu::always_inline]] static std::pair<Integer, Integer> ends(const Store& store, Integer weight,
                                                                 const Literal& literal) {
    return {weight * Integer{literal.certain(store.domains)},
            weight * Integer{literal.possible(store.domains)}};
  }

  // A long sum moves its fixed terms behind the others, and does not read them again on this
  // branch.
  Range measure(Store& store) {
    Range range{settled_, settled_};
    Integer settled = settled_;
    const bool sorting = wakes == Wakes::kLater;
    const auto add_all = [&](auto& terms, std::uint32_t& open) {
      std::uint32_t left = open;
      for (std::uint32_t i = left; i-- > 0;) {
        const auto [least, most] = ends(store, terms[i].first, terms[i].second);
        range.add(least, most);
        if (!sorting || least != most) continue;
        settled += least;
        std::swap(terms[i], terms[--left]);
      }
      store.meter.checks += open;
      if (left != open) store.trail.set(open, left);
    };
    add_all(sum_.variables, open_variables_);
    add_all(sum_.literals, open_literals_);
    if (settled != settled_) store.trail.set(settled_, settled);
    return range;
  }

  // No term may be more than `rise` above its least value, or `fall` below its greatest.
  bool tighten(Store& store, Integer rise, Integer fall) const {
    Integers& integers = store.integers;
    for (const auto& [weight, x] : std::span(sum_.variables).first(open_variables_)) {
      const Integer low = integers.min(x);
      const Integer high = integers.max(x);
      const Integer step = std::abs(weight);
      const Integer up = weight > 0 ? rise : fall;
      const Integer down = weight > 0 ? fall : rise;
      if ((high - low) * step > up && !integers.at_most(x, low + up / step)) return false;
      if ((high - low) * step > down && !integers.at_least(x, high - down / step)) return false;
    }
    Domains& domains = store.domains;
    for (const auto& [weight, literal] : std::span(sum_.literals).first(open_literals_)) {
      if (weight <= std::min(rise, fall)) continue;
      if (!literal.possible(domains) || literal.certain(domains)) continue;
      if (weight > rise && !literal.make(domains, false)) return false;
      if (weight > fall && !literal.make(domains, true)) return false;
    }
    return true;
  }

  // One term is open, and must not rise from its least value by just what the sum lacks.
  bool avoid(Store& store, const Range& range) const {
    const Integer lack = lower_ - range.low;
    for (const auto& [weight, x] : sum_.variables) {
      if (store.domains.fixed(x)) continue;
      const Integer start = weight > 0 ? store.integers.min(x) : store.integers.max(x);
      return lack % weight != 0 || store.integers.remove(x, start + lack / weight);
    }
    for (const auto& [weight, literal] : sum_.literals) {
      if (!literal.possible(store.domains) || literal.certain(store.domains)) continue;
      return (lack != 0 && lack != weight) || literal.make(store.domains, lack == 0);
    }
    return true;
  }

  Sum sum_;
  std::uint32_t open_variables_;
  std::uint32_t open_literals_;
  Integer settled_ = 0;  // the total of the other terms
  Integer lower_;
  Integer upper_;
  bool differs_;
  std::optional<Literal> condition_;
};

}  // namespace

std::unique_ptr<Propagator> make_linear(Sum sum, Integer lower, Integer upper, bool differs,
                                        std::optional<Literal> condition) {
  return std::make_unique<Linear>(std::move(sum), lower, upper, differs, condition);
}

}  // namespace tupelo
