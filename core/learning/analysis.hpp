// Conflict analysis: from a failure to a nogood that would have prevented it.
//
// The nogood starts as the reason for the failure. Its newest loss is replaced by the reason for
// that, again and again, until only one variable has lost anything at the deepest level: the first
// unique implication point, or UIP (Zhang et al., 2001).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "learning/minimiser.hpp"
#include "learning/reasons.hpp"

namespace tupelo {

class Analysis {
 public:
  using Time = History::Time;

  Analysis(const Domains& domains, const History& history, Clauses& clauses, Reasons& reasons)
      : domains_(domains),
        history_(history),
        clauses_(clauses),
        reasons_(reasons),
        needed_(reasons.needed),
        listed_(needed_.size()),
        due_(needed_.size()),
        minimiser_(history, reasons) {}

  // The result. Its first loss is of the UIP's variable, and its second is the newest of the rest.
  std::vector<Loss> nogood;
  std::uint32_t glue = 0;
  std::uint32_t backjump = 0;  // the depth at which all of it holds but the UIP's part

  // One entry for each place that had a part in the conflict.
  std::span<const Loss> involved() const { return places_; }

  // Returns false if the failure owes nothing to any decision.
  bool analyse_failure() {
    clear();
    reasons_.of_failure();
    note_use(domains_.cause);
    take_answer(kNone);
    for (Time t = pop(); t != 0; t = pop()) {
      if (history_.depth(top()) < history_.depth(t)) {
        conclude(t);
        return true;
      }
      resolve(t);
    }
    return false;
  }

  // The depths of the decisions that have led to the losses in `reasons.why`, deepest first.
  std::vector<std::uint32_t> blame_decisions() {
    clear();
    take_answer(kNone);
    std::vector<std::uint32_t> depths;
    for (Time t = pop(); t != 0; t = pop()) {
      const Domains::Change& change = history_.change(t);
      if (change.cause.kind != Cause::kDecision) {
        resolve(t);
        continue;
      }
      if (depths.empty() || depths.back() != history_.depth(t)) depths.push_back(history_.depth(t));
      if (domains_.interval(change.var)) {
        listed_[change.place] = kDischarged;
      } else {
        needed_[change.place] &= ~change.lost;
        reschedule(change.var);
      }
    }
    return depths;
  }

 private:
  enum Listed : std::uint8_t { kNo, kYes, kDischarged };

  // The words of a wide variable count as one.
  std::uint32_t slot(Var x, std::uint32_t place) const {
    return domains_.interval(x) ? place : domains_.place(x);
  }
  std::uint32_t slot(Time t) const {
    return slot(history_.change(t).var, history_.change(t).place);
  }

  void clear() {
    for (const Loss& loss : places_) {
      needed_[loss.place] = listed_[loss.place] = due_[slot(loss.var, loss.place)] = 0;
    }
    places_.clear();
    agenda_.clear();
  }

  void note_use(Cause cause) {
    if (cause.kind == Cause::kClause) clauses_.on_use(cause.index);
  }

  void need(Loss loss) {
    Word& needed = needed_[loss.place];
    if (!loss.of_interval()) {
      loss.bits &= history_.root(loss.place) & ~needed;
      if (loss.bits == 0) return;
      needed |= loss.bits;
    } else {
      if (loss.holds(listed_[loss.place] == kYes ? needed : history_.root(loss.place))) return;
      needed = loss.bits;
    }
    if (std::exchange(listed_[loss.place], kYes) == kNo) places_.push_back(loss);
    schedule(loss);
  }

  void schedule(const Loss& loss) {
    const Time t = history_.time_of(loss);
    Time& due = due_[loss.kind == Loss::kWide ? domains_.place(loss.var) : loss.place];
    if (t <= due) return;
    agenda_.push_back(due = t);
    std::ranges::push_heap(agenda_);
  }

  void reschedule(Var x) {
    for (std::uint32_t w = 0; w < domains_.words(x).size(); ++w) {
      const Word values = needed_[domains_.place(x) + w];
      if (values != 0) schedule(Loss::of_values(domains_, x, w, values));
    }
  }

  // The time of the newest loss in the nogood, or 0.
  Time top() {
    while (!agenda_.empty() && due_[slot(agenda_.front())] != agenda_.front()) {
      std::ranges::pop_heap(agenda_);
      agenda_.pop_back();
    }
    return agenda_.empty() ? 0 : agenda_.front();
  }

  Time pop() {
    const Time t = top();
    if (t != 0) due_[slot(t)] = 0;
    return t;
  }

  void take_answer(Var except) {
    std::vector<Loss>& answer = reasons_.why.losses();
    for (const Loss& loss : answer) {
      if (loss.var != except) need(loss);
    }
    answer.clear();
  }

  // Of the pivot's lost values, the nogood still needs only those that the reason needs too.
  void resolve(Time t) {
    const Domains::Change& change = history_.change(t);
    const Var x = change.var;
    const std::uint32_t first = domains_.place(x);
    const Word needed = needed_[change.place];
    note_use(change.cause);
    if (domains_.interval(x)) {
      const Loss part = (change.place == first ? Loss::below : Loss::above)(domains_, x, needed);
      reasons_.of_change(t, part);
      listed_[change.place] = kDischarged;
      for (const Loss& loss : reasons_.why.losses()) {
        if (loss.same_variable(part)) need(loss);
      }
    } else {
      reasons_.of_change(t,
                         Loss::of_values(domains_, x, change.place - first, needed & change.lost));
      shared_.assign(domains_.words(x).size(), 0);
      for (const Loss& loss : reasons_.why.losses()) {
        if (loss.var == x) shared_[loss.place - first] |= loss.bits;
      }
      for (std::uint32_t w = 0; w < shared_.size(); ++w) needed_[first + w] &= shared_[w];
      reschedule(x);
    }
    take_answer(x);
  }

  void conclude(Time uip) {
    nogood.clear();
    for (Loss loss : places_) {
      loss.bits = needed_[loss.place];
      if (loss.of_interval() ? listed_[loss.place] == kYes : loss.bits != 0) nogood.push_back(loss);
    }
    const std::uint32_t place = history_.change(uip).place;
    std::swap(nogood[0], *std::ranges::find(nogood, place, &Loss::place));
    minimiser_.minimise(nogood);
    depths_.clear();
    backjump = 0;
    Loss* newest = nullptr;
    for (Loss& loss : nogood) {
      if (loss.same_variable(nogood[0])) continue;
      depths_.push_back(history_.depth(history_.time_of(loss)));
      if (depths_.back() <= backjump) continue;
      backjump = depths_.back();
      newest = &loss;
    }
    if (newest != nullptr) std::swap(nogood[1], *newest);
    std::ranges::sort(depths_);
    glue = 1 + std::ranges::unique(depths_).begin() - depths_.begin();
  }

  const Domains& domains_;
  const History& history_;
  Clauses& clauses_;
  Reasons& reasons_;
  std::vector<Word>& needed_;
  std::vector<std::uint8_t> listed_;
  std::vector<Time> due_;     // for each slot, the time of its newest loss in the nogood
  std::vector<Time> agenda_;  // a heap of those times, and of some that are out of date
  std::vector<Loss> places_;
  std::vector<Word> shared_;
  std::vector<std::uint32_t> depths_;
  Minimiser minimiser_;
};

}  // namespace tupelo
