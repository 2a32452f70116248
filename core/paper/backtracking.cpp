#include "paper/backtracking.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace tupelo::paper {

Backtracking::Backtracking(Csp& csp, Filter& filter, LookAhead level,
                           std::vector<Candidate> candidates, bool dom_deg)
    : csp_(csp),
      store_(csp.store),
      filter_(filter),
      level_(level),
      candidates_(std::move(candidates)),
      dom_deg_(dom_deg),
      assigns_originals_of_duals_(std::ranges::any_of(
          candidates_, [&](Candidate each) { return has_encoded_constraint(each.var); })) {}

Outcome Backtracking::next(std::uint64_t check_limit) {
  if (!started_) consistent_ = level_ != LookAhead::kMac || filter_.establish();
  started_ = true;
  while (store_.meter.checks < check_limit) {
    if (consistent_) {
      consistent_ = false;
      const Var x = choose();
      if (x == kNone) return Outcome::kSolution;
      frames_.push_back({x, 0, assigned_.size()});
    } else if (frames_.empty()) {
      return Outcome::kExhausted;
    } else {
      undo(frames_.back());
    }
    Frame& frame = frames_.back();
    const Value a = store_.domains.next(frame.var, frame.next_value);
    if (a == kNone) {
      frames_.pop_back();
    } else {
      frame.next_value = a + 1;
      consistent_ = visit(frame, a);
    }
  }
  return Outcome::kPaused;
}

inline bool Backtracking::has_encoded_constraint(Var x) const {
  return std::ranges::any_of(csp_.occurrences[x], [&](Occurrence at) {
    return csp_.constraints[at.constraint].dual != kNone;
  });
}

inline Var Backtracking::choose() {
  store_.meter.charge(candidates_.size());
  const Candidate* best = nullptr;
  for (const Candidate& each : candidates_) {
    if (csp_.past[each.var] != 0) continue;
    if (assigns_originals_of_duals_ && csp_.is_dual(each.var) &&
        csp_.future_variables(csp_.encoded[each.var]) == 0) {
      continue;
    }
    if (!dom_deg_) return each.var;
    if (best == nullptr || std::uint64_t{store_.domains.size(each.var)} * best->degree <
                               std::uint64_t{store_.domains.size(best->var)} * each.degree) {
      best = &each;
    }
  }
  return best == nullptr ? kNone : best->var;
}

inline bool Backtracking::visit(const Frame& frame, Value a) {
  ++store_.meter.nodes;
  store_.meter.charge(store_.domains.words(frame.var).size());
  store_.push();
  assign(frame.var, a);
  if (assigns_originals_of_duals_ && csp_.is_dual(frame.var)) {  // MHAC-2001-full, section 6.1.2
    const Constraint& constraint = csp_.constraints[csp_.encoded[frame.var]];
    for (std::uint32_t i = 0; i < constraint.vars.size(); ++i) {
      if (csp_.past[constraint.vars[i]] == 0)
        assign(constraint.vars[i], (*constraint.tuples)[a][i]);
    }
  }
  if (level_ == LookAhead::kMac) {
    return filter_.maintain(std::span(assigned_).subspan(frame.assigned_before));
  }
  return forward_check(level_, csp_, static_cast<PartialFilter&>(filter_), frame.var, set_);
}

inline void Backtracking::assign(Var x, Value a) {
  store_.domains.assign(x, a);
  csp_.past[x] = 1;
  assigned_.push_back(x);
}

inline void Backtracking::undo(const Frame& frame) {
  filter_.before_undo(store_.parent_changes());
  store_.pop();
  for (; assigned_.size() > frame.assigned_before; assigned_.pop_back()) {
    csp_.past[assigned_.back()] = 0;
  }
}

}  // namespace tupelo::paper
