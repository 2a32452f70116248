#include "paper/csp.hpp"

#include <utility>

namespace tupelo::paper {

Tuples::Tuples(Columns columns, std::span<const std::uint32_t> sizes, bool indexed)
    : arity_(columns.height),
      count_(columns.width),
      sizes_(sizes.begin(), sizes.end()),
      cells_(std::size_t{columns.height} * columns.width) {
  for (std::uint32_t i = 0; i < arity_; ++i) {
    if (indexed) by_value_.emplace_back(columns[i], sizes[i]);
    for (std::size_t t = 0; t < columns.width; ++t) cells_[t * arity_ + i] = columns[i][t];
  }
}

Csp::Csp(std::span<const std::uint32_t> sizes, std::function<void()> poll, bool plain)
    : store(sizes, std::move(poll)),
      plain(plain),
      occurrences(sizes.size()),
      arcs_from(sizes.size()),
      encoded(sizes.size(), kNone),
      past(sizes.size()) {}

Csp::~Csp() = default;

void Csp::add(Constraint constraint) {
  const ConstraintId c = constraints.size();
  for (std::uint32_t i = 0; i < constraint.vars.size(); ++i) {
    occurrences[constraint.vars[i]].push_back({c, i});
  }
  if (constraint.dual != kNone) encoded[constraint.dual] = c;
  constraints.push_back(std::move(constraint));
}

void Csp::connect(Var u, const Piecewise* of_u, Var v, const Piecewise* of_v) {
  for (const Arc arc : {Arc{u, v, of_u}, Arc{v, u, of_v}}) {
    arcs_from[arc.from].push_back(arcs.size());
    arcs.push_back(arc);
  }
}

}  // namespace tupelo::paper
