#include "counting/table_clauses.hpp"

#include <numeric>

namespace tupelo::counting {
namespace {

// All the combinations of some values for each column.
using Box = std::vector<ValueSet>;

Clause clause_against(const Box& box, std::span<const std::uint32_t> sizes) {
  Clause clause;
  for (std::uint32_t c = 0; c < box.size(); ++c) {
    if (box[c].size() < sizes[c]) clause.push_back({c, box[c].complement(sizes[c])});
  }
  return clause;
}

// Unites the boxes that are equal in every column but one.
void merge_along(std::vector<Box>& boxes, std::uint32_t column) {
  const auto first_difference = [&](const Box& a, const Box& b) {
    std::uint32_t c = 0;
    while (c < a.size() && (c == column || a[c] == b[c])) ++c;
    return c;
  };
  std::ranges::sort(boxes, [&](const Box& a, const Box& b) {
    const std::uint32_t c = first_difference(a, b);
    return c < a.size() && a[c] < b[c];
  });
  std::vector<Box> merged;
  for (Box& box : boxes) {
    if (!merged.empty() && first_difference(merged.back(), box) == box.size()) {
      merged.back()[column].add(box[column].words());
    } else {
      merged.push_back(std::move(box));
    }
  }
  boxes = std::move(merged);
}

// Searches a table's combinations for boxes that hold no row, and grows each as far as it can.
class Gaps {
 public:
  Gaps(const RowSets& table, std::size_t most, std::uint64_t budget, Meter& meter)
      : table_(table), most_(most), budget_(budget), meter_(meter) {
    for (std::uint32_t c = 0; c < table.arity(); ++c) sizes_.push_back(table.size(c));
  }

  std::vector<Clause> clauses;

  // Returns false if it has given up.
  bool find() {
    Box box;
    for (const std::uint32_t size : sizes_) box.push_back(ValueSet::all(size));
    return explore(box, table_.all(), 0);
  }

 private:
  // This bounds the recursion.
  static constexpr std::uint32_t kDeepest = 64;
  // What copying a column of a box costs.
  static constexpr std::uint64_t kColumnWork = 8;

  bool spend(std::uint64_t work) {
    meter_.charge(work);
    budget_ -= std::min(work, budget_);
    return budget_ > 0 && clauses.size() <= most_;
  }

  // `rows` are those that meet the box, and there is one at least.
  bool explore(Box box, const Rows& rows, std::uint32_t depth) {
    std::vector<std::uint32_t> left;
    for (std::uint32_t c = 0; c < box.size(); ++c) {
      if (!cut_unsupported(box, rows, c)) return false;
      left.push_back(box[c].size());
    }
    if (table_.cover(rows, left)) return true;
    std::uint32_t c = 0;
    while (left[c] == 1 || table_.all_stars(rows, c)) ++c;
    // The values that only wildcards allow fare alike.
    ValueSet unnamed = box[c];
    bool going = depth < kDeepest;
    const auto branch = [&](ValueSet values) {
      Rows fewer = rows;
      going = spend(table_.keep(fewer, c, values.words()));
      box[c] = std::move(values);
      going = going && explore(box, fewer, depth + 1);
    };
    for_each_bit(ValueSet(unnamed).words(), [&](Value a) {
      if (!going || !table_.names(rows, c, a)) return;
      unnamed.remove(a);
      branch(ValueSet::only(a, sizes_[c]));
    });
    if (going && !unnamed.empty()) branch(unnamed);
    return going;
  }

  // Takes from the box the values of column c that no row has, and sees that a clause says so.
  bool cut_unsupported(Box& box, const Rows& rows, std::uint32_t c) {
    const std::uint32_t size = box[c].size();
    if (!spend(kColumnWork + size * (rows.size() / 4 + 1))) return false;
    if (size == 1 || table_.some_star(rows, c)) return true;
    ValueSet supported = box[c];
    for_each_bit(box[c].words(), [&](Value a) {
      if (!table_.names(rows, c, a)) supported.remove(a);
    });
    if (supported == box[c]) return true;
    box[c].remove(supported.words());
    for (const Clause& clause : clauses) apply(clause, box, c);
    spend(clauses.size());
    if (!box[c].empty()) clauses.push_back(clause_against(grown(box, c), sizes_));
    box[c] = std::move(supported);
    return true;
  }

  // If the box leaves a clause only its term on column c, narrows the box to that.
  static void apply(const Clause& clause, Box& box, std::uint32_t c) {
    const Term* own = nullptr;
    for (const Term& term : clause) {
      if (term.var == c) {
        own = &term;
      } else if (term.values.meets(box[term.var].words())) {
        return;
      }
    }
    if (own != nullptr) box[c].keep(own->values.words());
  }

  // Whole columns are tried first, since a clause is better for each variable that it lacks.
  Box grown(Box box, std::uint32_t culprit) {
    std::vector<std::uint32_t> narrowed;
    for (std::uint32_t c = 0; c < box.size(); ++c) {
      if (c != culprit && box[c].size() < sizes_[c]) narrowed.push_back(c);
    }
    std::ranges::stable_sort(narrowed, {}, [&](std::uint32_t c) { return box[c].size(); });
    narrowed.push_back(culprit);
    const auto rows_but_for = [&](std::uint32_t except) {
      Rows rows = table_.all();
      for (const std::uint32_t c : narrowed) {
        if (c != except) spend(table_.keep(rows, c, box[c].words()));
      }
      return rows;
    };
    // Whatever it has when the budget ends is a box without rows.
    for (std::size_t i = narrowed.size() - 1; i-- > 0 && budget_ > 0;) {
      const std::uint32_t c = narrowed[i];
      if (!rows_but_for(c).empty()) continue;
      box[c] = ValueSet::all(sizes_[c]);
      narrowed.erase(narrowed.begin() + i);
    }
    for (std::size_t i = narrowed.size(); i-- > 0 && budget_ > 0;) {
      const std::uint32_t c = narrowed[i];
      const Rows rows = rows_but_for(c);
      if (table_.some_star(rows, c)) continue;
      spend(sizes_[c] * (rows.size() + 1));
      for (Value a = 0; a < sizes_[c]; ++a) {
        if (!table_.names(rows, c, a)) box[c].add(a);
      }
    }
    return box;
  }

  const RowSets& table_;
  std::size_t most_;
  std::uint64_t budget_;
  Meter& meter_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace

std::vector<Clause> clauses_of_forbidden(Columns cells, std::span<const std::uint32_t> sizes,
                                         Meter& meter) {
  // Rows of more columns seldom differ in just one, and each column takes a sort.
  constexpr std::uint32_t kWidestMerged = 16;
  std::vector<Box> boxes(cells.width);
  for (Row row = 0; row < cells.width; ++row) {
    boxes[row].reserve(cells.height);
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      const std::int32_t cell = cells[c][row];
      boxes[row].push_back(cell == kStar ? ValueSet::all(sizes[c])
                                         : ValueSet::only(cell, sizes[c]));
    }
    meter.charge(cells.height);
  }
  for (std::uint32_t c = cells.height; c-- > 0 && cells.height <= kWidestMerged;) {
    if (boxes.size() > 1) merge_along(boxes, c);
    meter.charge(boxes.size() * cells.height);
  }
  std::vector<Clause> clauses;
  clauses.reserve(boxes.size());
  for (const Box& box : boxes) clauses.push_back(clause_against(box, sizes));
  return clauses;
}

std::optional<std::vector<Clause>> clauses_of_allowed(const RowSets& table, std::size_t most,
                                                      std::uint64_t budget, Meter& meter) {
  if (table.all().empty()) return std::vector<Clause>(1);
  Gaps gaps(table, most, budget, meter);
  if (!gaps.find() || gaps.clauses.size() > most) return std::nullopt;
  return std::move(gaps.clauses);
}

}  // namespace tupelo::counting
