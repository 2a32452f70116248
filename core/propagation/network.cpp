#include "propagation/network.hpp"

#include <utility>

#include "propagation/arcs.hpp"
#include "propagation/creep.hpp"
#include "propagation/differences.hpp"
#include "propagation/equalities.hpp"
#include "propagation/nogoods.hpp"

namespace tupelo {

Network::Network(std::span<const std::uint32_t> sizes, std::function<void()> poll)
    : store(sizes, std::move(poll)),
      arcs_(std::make_unique<Arcs>(sizes.size())),
      differences_(std::make_unique<Differences>(sizes.size())),
      equalities_(std::make_unique<Equalities>(sizes.size())),
      nogoods_(std::make_unique<Nogoods>(sizes.size())),
      watchers_(sizes.size()) {}

Network::~Network() = default;

bool Network::mostly_tables() const {
  std::size_t tables = 0;
  std::size_t others = 0;
  for (const auto& each : propagators_) {
    if (each->wakes == Propagator::Wakes::kOnFixing) continue;
    (each->live_rows(store.domains) > 0 ? tables : others) += each->scope.size();
  }
  return others <= tables / 4;
}

void Network::add(std::unique_ptr<Propagator> propagator) {
  propagator->id = register_scope(propagator->scope);
  auto& watchers = propagator->wakes == Propagator::Wakes::kOnFixing ? fixing_watchers_ : watchers_;
  watchers.resize(store.domains.count());
  for (const Var x : propagator->scope) watchers[x].push_back(propagator.get());
  by_constraint_.back() = propagator.get();
  propagators_.push_back(std::move(propagator));
  due_.push_back(nullptr);
}

void Network::add(std::unique_ptr<Propagator> propagator, const Difference& difference) {
  differences_->add(difference, *propagator, store.integers);
  add(std::move(propagator));
  for (const Var x : {difference.x, difference.y}) watchers_[x].pop_back();
}

void Network::add(std::unique_ptr<Propagator> propagator, const Equality& equality) {
  equalities_->add(equality, *propagator);
  add(std::move(propagator));
  for (const Var x : {equality.x, equality.y}) watchers_[x].pop_back();
}

void Network::add_binary(const BitMatrix& forth, const BitMatrix& back, std::span<const Var> pair) {
  const ConstraintId id = register_scope(pair);
  arcs_->add(pair[0], pair[1], forth, back, id);
}

void Network::add_forbidden(Columns columns, std::span<const Var> variables) {
  const ConstraintId id = register_scope(variables);
  std::vector<Assignment> nogood;
  for (Row row = 0; row < columns.width; ++row) {
    nogood.clear();
    for (std::uint32_t c = 0; c < columns.height; ++c) {
      const std::int32_t cell = columns[c][row];
      if (cell != kStar) nogood.push_back({variables[c], static_cast<Value>(cell)});
    }
    ++store.meter.checks;
    if (!nogoods_->add(store.domains, nogood, id)) refuted_ = true;
    store.meter.poll_if_due();
  }
}

void Network::restrict(Var x, std::span<const bool> allowed) {
  Word* mask = store.zeroed_words(allowed.size());
  for (Value a = 0; a < allowed.size(); ++a) {
    if (allowed[a]) set_bit(mask, a);
  }
  if (!store.domains.keep(x, mask)) refuted_ = true;
}

bool Network::learn(std::span<const Assignment> nogood) {
  ++store.meter.checks;
  return nogoods_->add(store.domains, nogood, kNone);
}

void Network::forget_learnt() { nogoods_->forget_learnt(); }

void Network::prepare() { arcs_->prepare(store.domains); }

bool Network::propagate() {
  const bool consistent = !refuted_ && reach_fixpoint();
  while (!later_.empty()) take_waiting();
  return guard ? guard->conclude(consistent) : consistent;
}

bool Network::propagate(Propagator& clauses) {
  const bool consistent = !refuted_ && reach_fixpoint(clauses);
  while (!later_.empty()) take_waiting();
  return guard ? guard->conclude(consistent) : consistent;
}

bool Network::propagate_only(ConstraintId c) {
  if (by_constraint_[c] != nullptr) return by_constraint_[c]->propagate(store);
  const auto fixed = [&](Var x) { return store.domains.fixed(x); };
  if (!std::ranges::all_of(scope(c), fixed)) return true;
  return arcs_->allows(c, scope(c), store.domains) && nogoods_->allow(c, store.domains);
}

ConstraintId Network::constraint(Cause cause) const {
  if (cause.kind == Cause::kNogood) return nogoods_->constraint(cause.index);
  return cause.kind == Cause::kPropagator || cause.kind == Cause::kArc ? cause.index : kNone;
}

void Network::explain(Cause cause, Explanation& why) {
  if (cause.kind == Cause::kLemma) return guard->explain(cause.index, why);
  if (cause.kind == Cause::kNogood) return nogoods_->explain(cause.index, why);
  if (cause.kind == Cause::kArc) return arcs_->explain(cause.index, scope(cause.index), why);
  if (by_constraint_[cause.index]->explain(why)) return;
  why.retract();
  store.meter.checks += scope(cause.index).size();
  for (const Var x : scope(cause.index)) why.whole_domain(x);
}

inline bool Network::reach_fixpoint(Propagator& clauses) {
  Domains& domains = store.domains;
  for (std::uint64_t seen = 0;;) {
    if (seen != domains.clock() && !clauses.propagate(store)) return false;
    seen = domains.clock();
    if (!domains.queue.empty()) {
      if (!notify(domains.queue.take_oldest())) return false;
    } else if (later_.empty()) {
      return true;
    } else if (!run(take_waiting())) {
      return false;
    }
  }
}

inline bool Network::reach_fixpoint() {
  Domains& domains = store.domains;
  picks_.clear();
  while (true) {
    while (!domains.queue.empty()) {
      const Var x = domains.queue.take(domains.sizes());
      const std::size_t before = domains.changes().size();
      const bool consistent = notify(x);
      if (!consistent || domains.changes().size() != before) picks_.push(x);
      if (!consistent) return false;
    }
    if (later_.empty()) return true;
    if (!run(take_waiting())) return false;
  }
}

// Tells the constraints on x that it has changed.
inline bool Network::notify(Var x) {
  store.meter.checks += 2 + watchers_[x].size() / 4;
  store.meter.poll_if_due();
  if (!arcs_->propagate(store, x)) return false;
  if (store.domains.fixed(x)) {
    if (!nogoods_->propagate(store, x)) return false;
    if (!fixing_watchers_.empty() && !wake(fixing_watchers_[x], x)) return false;
  }
  if (differences_->watches(x) && !run_due(differences_->due(store, x, due_.data()))) return false;
  if (equalities_->watches(x) && !run_due(equalities_->due(store, x, due_.data()))) return false;
  return wake(watchers_[x], x);
}

bool Network::run_due(Propagator** end) {
  return std::all_of(due_.data(), end, [&](Propagator* propagator) { return run(*propagator); });
}

inline bool Network::wake(const std::vector<Propagator*>& watchers, Var x) {
  const std::uint64_t changed_at = store.domains.changed_at(x);
  // Which are due is hard to predict, so a first pass with no branch lists them.
  Propagator** end = due_.data();
  for (Propagator* propagator : watchers) {
    *end = propagator;
    end += static_cast<int>(propagator->ran_at < changed_at) &
           static_cast<int>(propagator->entailed == 0);
  }
  for (Propagator* propagator : std::span(due_.data(), end)) {
    if (propagator->wakes != Propagator::Wakes::kLater) {
      if (!run(*propagator)) return false;
    } else if (!propagator->waiting) {
      propagator->waiting = true;
      later_.push_back(propagator);
    }
  }
  return true;
}

inline bool Network::run(Propagator& propagator) {
  const std::uint64_t before = store.domains.clock();
  store.domains.cause = {propagator.id, Cause::kPropagator};
  if (!propagator.propagate(store)) return false;
  propagator.ran_at = propagator.idempotent ? store.domains.clock() : before;
  store.meter.poll_if_due();
  return !guard || store.domains.clock() == before || guard->on_move(propagator.id);
}

inline Propagator& Network::take_waiting() {
  Propagator& propagator = *later_.front();
  later_.pop_front();
  propagator.waiting = false;
  return propagator;
}

inline ConstraintId Network::register_scope(std::span<const Var> variables) {
  scopes_.insert(scopes_.end(), variables.begin(), variables.end());
  scope_starts_.push_back(scopes_.size());
  by_constraint_.push_back(nullptr);
  return constraints() - 1;
}

}  // namespace tupelo
