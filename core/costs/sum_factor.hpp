// Moves costs through a bounded sum of literals, by a Lagrange multiplier.
//
// Each unit of the sum is charged a *price*, and the price of the bound is paid back. The best
// price is that at which the variables, each taking its cheapest value, just meet the bound.
#pragma once

#include <vector>

#include "arithmetic/literal.hpp"
#include "costs/factor.hpp"

namespace tupelo {

class SumFactor final : public Factor {
 public:
  using Terms = std::vector<std::pair<Integer, Literal>>;

  // The literals have distinct variables. The weights, and the bounds, are at most kMostCost in
  // all.
  SumFactor(Terms terms, Integer lower, Integer upper, const Domains& domains, UnaryCosts& costs)
      : terms_(std::move(terms)), lower_(lower), upper_(upper) {
    Integer total = 1 + std::abs(lower) + std::abs(upper);
    for (auto& [weight, literal] : terms_) {
      ++costs.degree(literal.var);
      total += weight;
      literal.values &= low_bits(domains.capacity(literal.var) - literal.word * kWordBits);
      if (!std::exchange(literal.negated, false)) continue;
      lower_ -= weight;
      upper_ -= weight;
      weight = -weight;
    }
    highest_price_ = kMostCost / total;
  }

  bool move_costs(Store& store, UnaryCosts& costs) override {
    store.meter.checks += 8 + 4 * terms_.size();
    const Cost price =
        std::clamp(best_price(store.domains, costs), -highest_price_, highest_price_);
    for (const auto& [weight, literal] : terms_) {
      for (const Value a : Bits(literal.values, literal.word * kWordBits)) {
        costs.of(literal.var)[a] += (price - price_) * weight;
      }
    }
    price_ = price;
    balance = -price * (price > 0 ? upper_ : lower_);
    return true;
  }

  void reset() override { price_ = 0; }

 private:
  // As the price rises past a term's turning point, the cheapest sum falls by the term's weight.
  Cost best_price(const Domains& domains, UnaryCosts& costs) {
    turns_.clear();
    if (lower_ != upper_) turns_.emplace_back(0, upper_ - lower_);
    Integer excess = -lower_;
    for (const auto& [weight, literal] : terms_) {
      if (!literal.possible(domains)) continue;
      const bool certain = literal.certain(domains);
      excess += certain || weight > 0 ? weight : 0;
      if (certain) continue;
      const std::span<const Word> words = domains.words(literal.var);
      Cost saving = UnaryCosts::kInfinite;
      for (std::uint32_t w = 0; w < words.size(); ++w) {
        const Word others = w == literal.word ? ~literal.values : ~Word{0};
        saving = std::min(saving, costs.least(literal.var, w, words[w] & others));
      }
      saving -= costs.least(literal.var, literal.word, words[literal.word] & literal.values);
      turns_.emplace_back(price_ + (weight == 1 ? saving : saving / weight), std::abs(weight));
    }
    std::ranges::sort(turns_);
    for (std::size_t i = 0; i < turns_.size(); ++i) {
      excess -= turns_[i].second;
      // The middle of a tie leaves other factors the most room.
      if (excess == 0 && i + 1 < turns_.size()) return (turns_[i].first + turns_[i + 1].first) / 2;
      if (excess <= 0) return turns_[i].first;
    }
    return price_;
  }

  Terms terms_;
  Integer lower_;
  Integer upper_;
  Cost price_ = 0;
  Cost highest_price_;
  std::vector<std::pair<Cost, Integer>> turns_;
};

}  // namespace tupelo
