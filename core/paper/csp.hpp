// A problem as the paper's algorithms see it: non-binary constraints, and perhaps their encoding.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "base/matrix.hpp"
#include "base/piecewise.hpp"
#include "propagation/rule.hpp"

namespace tupelo::paper {

// rel(c): distinct tuples in lexicographic order.
class Tuples {
 public:
  Tuples(Columns columns, std::span<const std::uint32_t> sizes, bool indexed);

  std::uint32_t arity() const { return arity_; }
  std::uint32_t count() const { return count_; }
  // Of the domains at its positions.
  std::span<const std::uint32_t> sizes() const { return sizes_; }
  const Value* operator[](std::size_t tuple) const { return &cells_[tuple * arity_]; }
  // If `indexed`, the tuples grouped by their value at one position.
  const Piecewise& by_value(std::uint32_t position) const { return by_value_[position]; }

 private:
  std::uint32_t arity_;
  std::uint32_t count_;
  std::vector<std::uint32_t> sizes_;
  std::vector<Value> cells_;
  std::vector<Piecewise> by_value_;
};

struct Constraint {
  std::vector<Var> vars;
  const Tuples* tuples = nullptr;  // if it is given in extension
  std::unique_ptr<Rule> rule;      // if it is given in intension
  Var dual = kNone;                // v_c, if it is encoded
};

struct Occurrence {
  ConstraintId constraint;
  std::uint32_t position;
};

// One direction of a binary constraint of an encoding. Two values are compatible when their groups
// have the same number, so sup(s_l(v_i, v_j)) is s_l(v_j, v_i). Arcs 2n and 2n + 1 are opposites.
struct Arc {
  Var from;
  Var to;
  const Piecewise* groups;  // S(from, to), which only the plain AC-2001 does without
};
using ArcId = std::uint32_t;
constexpr ArcId opposite(ArcId arc) { return arc ^ 1; }

struct Csp {
  Csp(std::span<const std::uint32_t> sizes, std::function<void()> poll, bool plain);
  ~Csp();

  void add(Constraint constraint);
  void connect(Var u, const Piecewise* of_u, Var v, const Piecewise* of_v);

  bool is_dual(Var v) const { return encoded[v] != kNone; }

  std::uint32_t future_variables(ConstraintId c) const {
    return std::ranges::count_if(constraints[c].vars, [&](Var x) { return past[x] == 0; });
  }

  Store store;
  bool plain;  // whether the filters do just as the paper describes, without our short cuts
  std::vector<Constraint> constraints;
  std::vector<std::vector<Occurrence>> occurrences;
  std::vector<Arc> arcs;
  std::vector<std::vector<ArcId>> arcs_from;
  std::vector<ConstraintId> encoded;  // c_v for each dual variable v
  std::vector<std::uint8_t> past;     // whether the search has assigned each variable
  std::deque<Tuples> relations;
  std::deque<Piecewise> decompositions;
};

}  // namespace tupelo::paper
