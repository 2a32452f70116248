// Many constraints with the same forbidden rows, checked against one shared copy of them.
//
// Nogoods would prune a little sooner, but need a copy of the rows for each scope.

#include <algorithm>
#include <memory>
#include <vector>

#include "base/piecewise.hpp"
#include "tables/relation.hpp"

namespace tupelo {
namespace {

class ForbiddenRows final : public Propagator {
 public:
  ForbiddenRows(std::span<const Piecewise> columns, std::span<const Var> variables)
      : Propagator(variables), columns_(columns) {
    is_table = true;
  }

  // Waits until at most one variable is open, and then looks through one fixed value's rows.
  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    const auto is_open = [&](Var x) { return !domains.fixed(x); };
    if (std::ranges::count_if(scope, is_open) > 1) return true;
    const std::size_t open = (std::ranges::find_if(scope, is_open) - scope.begin()) % scope.size();
    const std::size_t lead = open == 0 ? 1 : 0;
    for (const Value group : {domains.min(scope[lead]), star(lead)}) {
      store.meter.checks += columns_[lead].members(group).size();
      for (const Row row : columns_[lead].members(group)) {
        if (!matches(domains, row, open)) continue;
        const Value a = columns_[open].group_of()[row];
        if (a == star(open) || !domains.remove(scope[open], a)) return false;
      }
    }
    return true;
  }

 private:
  Value star(std::size_t c) const { return columns_[c].groups() - 1; }

  bool matches(const Domains& domains, Row row, std::size_t except) const {
    for (std::size_t c = 0; c < scope.size(); ++c) {
      const Value a = columns_[c].group_of()[row];
      if (c != except && a != star(c) && !domains.contains(scope[c], a)) return false;
    }
    return true;
  }

  std::span<const Piecewise> columns_;
};

// For each column, the rows grouped by value. Wildcards form the last group.
class GroupedRows final : public Relation {
 public:
  GroupedRows(Columns cells, Sizes sizes) {
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      std::vector<std::int32_t> groups(cells[c].begin(), cells[c].end());
      std::ranges::replace(groups, kStar, sizes[c]);
      columns_.emplace_back(groups, sizes[c] + 1);
    }
  }

  void post(Network& network, std::span<const Var> scope) const override {
    network.add(std::make_unique<ForbiddenRows>(columns_, scope));
  }

 private:
  std::vector<Piecewise> columns_;
};

}  // namespace

std::unique_ptr<Relation> make_forbidden_rows(Columns cells, Sizes sizes) {
  return std::make_unique<GroupedRows>(cells, sizes);
}

}  // namespace tupelo
