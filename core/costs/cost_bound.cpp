// Bounds the objective by moving costs between constraints, as solvers of weighted problems do
// (Cooper et al., 2010), and removes the values that cost more than the gap.

#include <memory>
#include <vector>

#include "costs/costs.hpp"
#include "costs/sum_factor.hpp"
#include "costs/table_factor.hpp"

namespace tupelo {
namespace {

class CostBound final : public Propagator {
 public:
  CostBound(const CostNetwork& network, const Domains& domains)
      : Propagator(distinct(network.variables, {network.objective})),
        objective_(network.objective),
        sign_(network.sign),
        offset_(network.offset),
        scale_(network.scale),
        variables_(network.variables),
        least_(variables_.size()),
        costs_(variables_, network.costs, domains) {
    wakes = Wakes::kLater;
    for (const auto& [rows, columns] : network.tables) {
      factors_.push_back(std::make_unique<TableFactor>(rows, columns, domains, costs_));
    }
    for (const auto& [terms, lower, upper] : network.sums) {
      factors_.push_back(std::make_unique<SumFactor>(terms, lower, upper, domains, costs_));
    }
  }

  // It goes on for as long as the bound rises fast enough to be likely to close the gap.
  bool propagate(Store& store) override {
    Integers& integers = store.integers;
    const Var x = objective_;
    const Integer worst = sign_ > 0 ? integers.max(x) : -integers.min(x);
    const Cost ceiling = std::clamp(worst - offset_, Integer{-1}, kMostCost / scale_) * scale_;
    const bool root = store.depth() == 0;
    Cost bound = -kMostCost;
    for (std::uint32_t i = 0; i < (root ? kMostRootSweeps : kMostSweeps); ++i) {
      if (!sweep(store)) return true;
      const Cost before = std::exchange(bound, total(store));
      if (bound > ceiling) return false;
      if (bound - before <= (ceiling - bound) / (root ? kRootHorizon : kHorizon)) break;
    }
    const Integer least = offset_ + ceil_div(bound, scale_);
    return (sign_ > 0 ? integers.at_least(x, least) : integers.at_most(x, -least)) &&
           remove_dear_values(store.domains, ceiling - bound);
  }

 private:
  static constexpr std::uint32_t kMostSweeps = 10;
  static constexpr std::uint32_t kMostRootSweeps = 100;
  // A sweep must gain this part of the gap to earn another.
  static constexpr Cost kHorizon = 8;
  static constexpr Cost kRootHorizon = 1000;

  bool sweep(Store& store) {
    const auto move = [&](const auto& factor) { return factor->move_costs(store, costs_); };
    store.meter.poll_if_due();
    if (std::ranges::all_of(factors_, move)) return true;
    costs_.reset();
    for (const auto& factor : factors_) factor->reset();
    return false;
  }

  Cost total(Store& store) {
    Cost total = 0;
    for (const auto& factor : factors_) total += factor->balance;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Cost* costs = costs_.of(variables_[i]);
      least_[i] = UnaryCosts::kInfinite;
      for_each_bit(store.domains.words(variables_[i]),
                   [&](Value a) { least_[i] = std::min(least_[i], costs[a]); });
      store.meter.checks += 1 + store.domains.size(variables_[i]) / 2;
      total += least_[i];
    }
    return total;
  }

  bool remove_dear_values(Domains& domains, Cost gap) {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Var x = variables_[i];
      for (std::uint32_t w = 0; w < domains.words(x).size(); ++w) {
        Word dear = 0;
        for (const Value a : Bits(domains.words(x)[w], w * kWordBits)) {
          dear |= costs_.of(x)[a] - least_[i] > gap ? bit(a) : 0;
        }
        if (!domains.remove_word(x, w, dear)) return false;
      }
    }
    return true;
  }

  Var objective_;
  Integer sign_;
  Integer offset_;
  Cost scale_;
  std::vector<Var> variables_;
  std::vector<Cost> least_;
  UnaryCosts costs_;
  std::vector<std::unique_ptr<Factor>> factors_;
};

}  // namespace

std::unique_ptr<Propagator> make_cost_bound(const CostNetwork& network, const Domains& domains) {
  return std::make_unique<CostBound>(network, domains);
}

}  // namespace tupelo
