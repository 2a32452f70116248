// What is left of a table that the engine holds: which variables it still binds, and how.
#pragma once

#include "counting/rules.hpp"
#include "propagation/propagator.hpp"

namespace tupelo::counting {

class TableResidual {
 public:
  explicit TableResidual(KeptTable table) : table_(std::move(table)) {}

  // As `Propagator::describe`. Most nodes leave a table as it was, so the last answer is kept.
  const Residual& describe(Store& store) {
    const Domains& domains = store.domains;
    std::size_t at = 0;
    bool same = !seen_.empty();
    for (const Var x : table_.scope) {
      for (const Word word : domains.words(x)) {
        if (at == seen_.size()) seen_.push_back(0);
        same &= std::exchange(seen_[at++], word) == word;
      }
    }
    store.meter.checks += at;
    if (!same) work_out(domains, store.meter);
    return residual_;
  }

 private:
  enum Form : std::uint8_t { kByValues, kByRows };

  void work_out(const Domains& domains, Meter& meter) {
    residual_.clear();
    const std::vector<Var>& scope = table_.scope;
    // Every kernel leaves its last open variable only values that the table allows.
    if (std::ranges::count_if(scope, [&](Var x) { return !domains.fixed(x); }) < 2) return;
    const RowSets* table = table_.rows.get();
    if (table != nullptr && (table->has_stars() || may_be_product(domains))) {
      find_rows(domains, meter);
      if (table->cover(rows_, left_)) return;
      if (table->has_stars()) return describe_wildcards(domains);
    }
    for (const Var x : scope) residual_.bind_or_note(domains, x);
  }

  bool may_be_product(const Domains& domains) const {
    double combinations = 1;
    for (const Var x : table_.scope) combinations *= domains.size(x);
    return combinations <= static_cast<double>(kWordBits * table_.rows->all().size());
  }

  // The fixed columns go first, as they remove most rows for the least work.
  void find_rows(const Domains& domains, Meter& meter) {
    const RowSets& table = *table_.rows;
    rows_ = table.all();
    left_.clear();
    for (const Var x : table_.scope) left_.push_back(domains.size(x));
    for (const bool fixed : {true, false}) {
      for (std::uint32_t c = 0; c < table.arity(); ++c) {
        if ((left_[c] == 1) != fixed || left_[c] == table.size(c)) continue;
        meter.checks += table.keep(rows_, c, domains.words(table_.scope[c])) / 2;
      }
    }
  }

  // Many ways of giving values leave the same rows. Those make the key, unless they are far longer.
  void describe_wildcards(const Domains& domains) {
    constexpr std::size_t kAlwaysByRows = 16;
    const bool by_rows = rows_.size() <= std::max(kAlwaysByRows, table_.scope.size());
    residual_.key.push_back(by_rows ? kByRows : kByValues);
    for (std::uint32_t c = 0; c < table_.scope.size(); ++c) {
      const Var x = table_.scope[c];
      if (!by_rows) {
        residual_.bind_or_note(domains, x);
      } else if (!domains.fixed(x) && !table_.rows->all_stars(rows_, c)) {
        residual_.bound.push_back(x);
      }
    }
    if (!by_rows) return;
    for (const auto [index, rows] : rows_) residual_.key.insert(residual_.key.end(), {index, rows});
  }

  KeptTable table_;
  std::vector<Word> seen_;  // the domains at the last call
  Residual residual_;
  Rows rows_;
  std::vector<std::uint32_t> left_;
};

}  // namespace tupelo::counting
