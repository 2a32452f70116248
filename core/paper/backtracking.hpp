// The one search loop of all the paper's algorithms: a branch for each value, in order.
#pragma once

#include <vector>

#include "paper/look_ahead.hpp"
#include "search/outcome.hpp"

namespace tupelo::paper {

// A variable that the search may assign, and its degree for dom/deg.
struct Candidate {
  Var var;
  std::uint32_t degree;
};

class Backtracking {
 public:
  // Below MAC, the filter must be a PartialFilter.
  Backtracking(Csp& csp, Filter& filter, LookAhead level, std::vector<Candidate> candidates,
               bool dom_deg);

  Outcome next(std::uint64_t check_limit);

 private:
  struct Frame {
    Var var;
    Value next_value;
    std::size_t assigned_before;
  };

  bool has_encoded_constraint(Var x) const;
  Var choose();
  bool visit(const Frame& frame, Value a);
  void assign(Var x, Value a);
  void undo(const Frame& frame);

  Csp& csp_;
  Store& store_;
  Filter& filter_;
  LookAhead level_;
  std::vector<Candidate> candidates_;
  bool dom_deg_;
  bool assigns_originals_of_duals_;
  std::vector<Frame> frames_;
  std::vector<Var> assigned_;
  std::vector<ConstraintId> set_;
  bool started_ = false;
  bool consistent_ = false;
};

}  // namespace tupelo::paper
