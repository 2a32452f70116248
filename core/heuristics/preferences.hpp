// A value heuristic from the user: first the value whose remaining preferred rows weigh the most.
#pragma once

#include <deque>
#include <numeric>
#include <vector>

#include "base/random.hpp"
#include "heuristics/weighted_rows.hpp"
#include "state/store.hpp"

namespace tupelo {

class Preferences {
 public:
  Preferences(Store& store, std::span<const Preference> preferences) : store_(store) {
    for (const auto& [rows, scope] : preferences) {
      const std::uint32_t length = rows->weights.size();
      Table& table = tables_.emplace_back(Table{rows, scope, {}, length});
      of_.resize(store_.domains.count());
      for (std::uint32_t c = 0; c < scope.size(); ++c) of_[scope[c]].push_back({&table, c});
    }
  }

  bool concern(Var x) const { return !of_.empty() && !of_[x].empty(); }

  void renew() { spent_ = 0; }

  // Returns kNone if it has no say, or has used up its share of the work.
  // With `random`, values of about equal merit take turns.
  Value choose(Var x, Random* random) {
    if (!concern(x)) return kNone;
    if (spent_ > kFreeRows + store_.meter.checks / kChecksPerRow) return kNone;
    merits_.assign(store_.domains.capacity(x), 1);
    bool informed = false;
    for (const auto [table, column] : of_[x]) informed |= weigh(*table, column);
    if (!informed) return kNone;
    Value best = store_.domains.min(x);
    for_each_bit(store_.domains.words(x), [&](Value a) {
      if (random != nullptr) merits_[a] *= 1 + kNoise * random->fraction();
      if (merits_[a] > merits_[best]) best = a;
    });
    return best;
  }

 private:
  struct Table {
    const std::int32_t* cells(std::size_t row) const { return &rows->cells[row * scope.size()]; }

    const WeightedRows* rows;
    std::vector<Var> scope;
    std::vector<Row> order;  // the first `length` were valid when last looked at
    std::uint32_t length;
  };
  struct Place {
    Table* table;
    std::uint32_t column;
  };

  // The order of values cannot shorten a refutation, so a long search spends only a share on it.
  static constexpr std::uint64_t kFreeRows = 30'000'000;
  static constexpr std::uint64_t kChecksPerRow = 16;
  // A value with no preferred row keeps this merit, so that the other tables can still rank it.
  static constexpr double kLeastMerit = 1e-9;
  static constexpr double kNoise = 1.5;

  // Multiplies each value's merit by its share of the weight. Returns false if there is none.
  bool weigh(Table& table, std::uint32_t column) {
    drop_invalid_rows(table);
    sums_.assign(merits_.size(), 0);
    double total = 0;
    double starred = 0;
    for (const Row row : std::span(table.order).first(table.length)) {
      const std::int32_t cell = table.cells(row)[column];
      (cell == kStar ? starred : sums_[cell]) += table.rows->weights[row];
      total += table.rows->weights[row];
    }
    if (total <= 0) return false;
    for (Value a = 0; a < merits_.size(); ++a) {
      merits_[a] *= (sums_[a] + starred) / total + kLeastMerit;
    }
    return true;
  }

  // The invalid rows go behind the others, so restoring the length brings them back.
  void drop_invalid_rows(Table& table) {
    if (table.order.empty()) {
      table.order.resize(table.length);
      std::iota(table.order.begin(), table.order.end(), 0);
    }
    const auto valid = [&](Row row) {
      const std::int32_t* cell = table.cells(row);
      return std::ranges::all_of(table.scope, [&](Var x) {
        const std::int32_t a = *cell++;
        return a == kStar || store_.domains.contains(x, a);
      });
    };
    spent_ += table.length + merits_.size();
    store_.meter.charge(table.length + merits_.size());
    const auto first = table.order.begin();
    const std::uint32_t left = std::partition(first, first + table.length, valid) - first;
    if (left != table.length) store_.trail.set(table.length, left);
  }

  Store& store_;
  std::deque<Table> tables_;
  std::vector<std::vector<Place>> of_;
  std::vector<double> merits_;
  std::vector<double> sums_;
  std::uint64_t spent_ = 0;
};

}  // namespace tupelo
