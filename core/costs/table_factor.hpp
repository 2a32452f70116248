// Moves costs through a table, by the rule of MPLP (Globerson and Jaakkola, 2007).
//
// The table takes in all the costs of its values, and so each row has a cost. It keeps that of its
// cheapest row. Each value gets back a share of what its own cheapest row costs beyond that.
#pragma once

#include <numeric>
#include <vector>

#include "base/matrix.hpp"
#include "costs/factor.hpp"

namespace tupelo {

class TableFactor final : public Factor {
 public:
  // The rows are allowed ones, with no wildcard.
  TableFactor(Columns columns, std::span<const Var> scope, const Domains& domains,
              UnaryCosts& costs)
      : scope_(scope.begin(), scope.end()),
        cells_(std::size_t{columns.width} * columns.height),
        rows_(columns.width) {
    std::uint32_t first = 0;
    for (std::uint32_t c = 0; c < scope.size(); first += domains.capacity(scope[c++])) {
      ++costs.degree(scope[c]);
      for (Row row = 0; row < rows_; ++row)
        cells_[row * scope.size() + c] = first + columns[c][row];
    }
    lent_.resize(first);
  }

  bool move_costs(Store& store, UnaryCosts& costs) override {
    const Domains& domains = store.domains;
    auto* taken =
        reinterpret_cast<Cost*>(store.blocks.room(blocks_for(2 * lent_.size() * kWordBits)));
    Cost* cheapest = taken + lent_.size();
    std::fill_n(taken, 2 * lent_.size(), UnaryCosts::kInfinite);
    Cost sharers = 0;
    std::uint32_t first = 0;
    for (const Var x : scope_) {
      sharers += shares(x, domains, costs) ? 1 : 0;
      for_each_bit(domains.words(x),
                   [&](Value a) { taken[first + a] = costs.of(x)[a] - lent_[first + a]; });
      first += domains.capacity(x);
    }
    balance = price_rows(store, taken, cheapest);
    const double share = sharers > 0 ? 1.0 / sharers : 0;
    Cost most_lent = 0;
    first = 0;
    for (const Var x : scope_) {
      const double own = shares(x, domains, costs) ? share : 0;
      for_each_bit(domains.words(x), [&](Value a) {
        // The product is below 2^53 and is rounded down, so the shares never add up to too much.
        costs.of(x)[a] =
            static_cast<Cost>(own * std::min(cheapest[first + a] - balance, kMostCost));
        lent_[first + a] = costs.of(x)[a] - taken[first + a];
        most_lent = std::max(most_lent, std::abs(lent_[first + a]));
      });
      first += domains.capacity(x);
    }
    return most_lent <= kMostLent && balance <= kMostLent;
  }

  void reset() override { std::ranges::fill(lent_, 0); }

 private:
  static constexpr Cost kMostLent = 16 * kMostCost;

  // A cost is of no use to a variable that is fixed, or can pass it on to no other factor.
  static bool shares(Var x, const Domains& domains, UnaryCosts& costs) {
    return !domains.fixed(x) && costs.degree(x) > 1;
  }

  // Finds the cheapest row with each value, and returns the cheapest of all. A row with a lost
  // value moves behind the others, until the search backtracks.
  Cost price_rows(Store& store, const Cost* taken, Cost* cheapest) {
    const std::size_t arity = scope_.size();
    store.meter.checks += 12 + lent_.size() / 2 + rows_ * arity / 2;
    Cost least = UnaryCosts::kInfinite;
    std::uint32_t rows = rows_;
    for (std::uint32_t row = rows; row-- > 0;) {
      const std::span<std::uint32_t> cells(&cells_[row * arity], arity);
      Cost cost = 0;
      for (const std::uint32_t cell : cells) cost += taken[cell];
      if (cost > UnaryCosts::kInfinite / 2) {
        std::swap_ranges(cells.begin(), cells.end(), &cells_[--rows * arity]);
        continue;
      }
      for (const std::uint32_t cell : cells) cheapest[cell] = std::min(cheapest[cell], cost);
      least = std::min(least, cost);
    }
    if (rows != rows_) store.trail.set(rows_, rows);
    return least;
  }

  std::vector<Var> scope_;
  std::vector<std::uint32_t> cells_;  // row by row, as positions in `lent_`
  std::vector<Cost> lent_;            // what it has added to each value's cost
  std::uint32_t rows_;
};

}  // namespace tupelo
