// The reason for any change or failure, whether a clause or a constraint was its cause.
#pragma once

#include <span>
#include <vector>

#include "learning/checker.hpp"
#include "learning/clauses.hpp"
#include "propagation/network.hpp"

namespace tupelo {

class Reasons {
 public:
  using Time = History::Time;

  Reasons(Network& network, const History& history, Clauses& clauses, Checker* checker)
      : needed(network.store.domains.all_words().size()),
        why(network.store, history, needed),
        network_(network),
        history_(history),
        clauses_(clauses),
        checker_(checker) {}

  // For each place, what the nogood under construction holds or implies.
  std::vector<Word> needed;
  Explanation why;

  // Each adds its answer to `why.losses()`.
  void of_failure() {
    why.ask_of_failure();
    ask(network_.store.domains.cause);
  }
  void of_change(Time t, const Loss& part) {
    why.ask_of_change(t, part);
    ask(history_.change(t).cause);
  }

 private:
  void ask(Cause cause) {
    std::vector<Loss>& losses = why.losses();
    const std::size_t first = losses.size();
    if (cause.kind == Cause::kClause) {
      const std::span<const Loss> own = clauses_.losses(cause.index);
      losses.insert(losses.end(), own.begin(), own.end());
    } else {
      network_.explain(cause, why);
    }
    network_.store.meter.checks += 2 * (losses.size() - first) + 8;
    network_.store.meter.poll_if_due();
    if (checker_ != nullptr) [[unlikely]] {
      checker_->check_explanation(why, std::span(losses).subspan(first),
                                  network_.constraint(cause));
    }
  }

  Network& network_;
  const History& history_;
  Clauses& clauses_;
  Checker* checker_;
};

}  // namespace tupelo
