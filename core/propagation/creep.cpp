#include "propagation/creep.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

namespace tupelo {
namespace {

// The steps of elimination that any attempt may take: enough for a short cycle.
constexpr std::int64_t kLeastBudget = 1 << 12;

// Beyond that, an inspection may take about as long as the moves that led to it.
constexpr std::uint64_t kMovesPerStep = 4;

// A survey may take a further step for so many checks of the search so far.
constexpr std::uint64_t kChecksPerSurveyStep = 1 << 10;

// With fewer steps than this for each constraint, an elimination would not get far.
constexpr std::int64_t kStepsPerConstraint = 32;

// The first survey is of the whole problem, and takes less time than it took to state it.
constexpr std::int64_t kFirstSurveyStepsPerConstraint = 128;

}  // namespace

CreepGuard::CreepGuard(Store& store, Code most_narrow, std::uint32_t patience, std::uint32_t rest)
    : store_(store),
      most_narrow_(most_narrow),
      patience_(patience),
      rest_(rest),
      watched_on_(store.domains.count()),
      alarm_(patience) {}

CreepGuard::~CreepGuard() = default;

bool CreepGuard::concerns(const Propagator& propagator) const {
  const Domains& domains = store_.domains;
  const auto wide = [&](Var x) { return domains.high(x) - domains.low(x) >= most_narrow_; };
  return std::ranges::count_if(propagator.scope, wide) >= 2;
}

void CreepGuard::watch(const Propagator& propagator, Relaxation relaxation) {
  places_.resize(propagator.id + 1, kNone);
  places_[propagator.id] = watched_.size();
  for (const Var x : propagator.scope) watched_on_[x].push_back(watched_.size());
  watched_.push_back({&propagator, std::move(relaxation)});
}

bool CreepGuard::count_move(ConstraintId c) {
  Watched& watched = watched_[places_[c]];
  if (watched.moves++ == 0) movers_.push_back(places_[c]);
  ++moves_;
  return watched.moves < alarm_ || inspect(*watched.propagator);
}

bool CreepGuard::conclude(bool consistent) {
  if (consistent && store_.meter.checks >= next_survey_) consistent = survey();
  for (const std::uint32_t w : movers_) watched_[w].moves = 0;
  movers_.clear();
  moves_ = 0;
  alarm_ = patience_;
  return consistent;
}

void CreepGuard::explain(std::uint32_t lemma, Explanation& why) const {
  for (const auto& [x, part] : lemmas_[lemma]) {
    if (part == Ground::kLow) why.lost_below(x, why.low(x));
    if (part == Ground::kHigh) why.lost_above(x, why.high(x));
    if (part == Ground::kWhole) why.whole_domain(x);
  }
}

// Looks at the constraints that have moved bounds again and again.
bool CreepGuard::inspect(const Propagator& mover) {
  const Domains& domains = store_.domains;
  std::vector<std::uint32_t> suspects;
  for (const std::uint32_t w : movers_) {
    if (watched_[w].moves > 1) suspects.push_back(w);
  }
  Premises premises = relax(suspects);
  std::int64_t budget = kLeastBudget + static_cast<std::int64_t>(moves_ / kMovesPerStep);
  if (refutes(premises, budget)) return false;
  // Part of a long cycle may be busy for long before the rest has moved at all.
  if (next_survey_ == 0 && !survey()) return false;
  alarm_ *= 2;
  const Var x = std::ranges::max(mover.scope, {}, [&](Var y) { return domains.changed_at(y); });
  return jump(x, 1, premises, budget) && jump(x, -1, premises, budget);
}

// Lowers the greatest value of sign * x, to below the least that bisection can refute.
bool CreepGuard::jump(Var x, Integer sign, Premises& premises, std::int64_t& budget) {
  Integers& integers = store_.integers;
  Integer kept = sign > 0 ? integers.min(x) : -integers.max(x);
  Integer refuted = (sign > 0 ? integers.max(x) : -integers.min(x)) + 1;
  std::optional<Core> proof;
  // For the learner, the values that go are shown as the whole domain, which gives this ground.
  premises.add({}, {{x, sign > 0 ? Ground::kLow : Ground::kHigh}});
  // The end itself is tried first. If that stands, it is not creeping.
  for (Integer n = refuted - 1; n > kept && budget > 0; n = kept + (refuted - kept) / 2) {
    premises.cases.back() = {{{{{x, -sign}}, -n}}};
    std::optional<Core> core = refute(premises.cases, budget, store_.meter);
    (core ? refuted : kept) = n;
    if (core) proof = std::move(core);
  }
  if (proof) record(premises, *proof);
  premises.cases.pop_back();
  premises.grounds.pop_back();
  if (!proof) return true;
  return sign > 0 ? integers.at_most(x, refuted - 1) : integers.at_least(x, 1 - refuted);
}

// Looks at a fixpoint. After a refutation the next is looked at too, as it may have the same cycle.
bool CreepGuard::survey() {
  const std::uint64_t before = store_.meter.checks;
  std::int64_t budget = kLeastBudget + static_cast<std::int64_t>(before / kChecksPerSurveyStep);
  if (next_survey_ == 0) budget += kFirstSurveyStepsPerConstraint * std::ssize(watched_);
  if (refutes(relax(neighbourhood(budget / kStepsPerConstraint)), budget)) return false;
  next_survey_ = store_.meter.checks + rest_ * (store_.meter.checks - before);
  return true;
}

// The constraints that open variables link to those that have moved bounds. A failure elsewhere
// would mislead the counter, which puts it down to the component in hand. The root is all one.
std::vector<std::uint32_t> CreepGuard::neighbourhood(std::size_t most) const {
  if (store_.depth() == 0 && watched_.size() <= most) {
    std::vector<std::uint32_t> all(watched_.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  std::vector<std::uint32_t> found(movers_.rbegin(),
                                   movers_.rbegin() + std::min(most, movers_.size()));
  std::unordered_set<std::uint32_t> listed(found.begin(), found.end());
  std::unordered_set<Var> reached;
  // As the counter sees it: a constraint may have let go of some of its open variables.
  const auto bound = [&](std::uint32_t w) {
    const Propagator& propagator = *watched_[w].propagator;
    Residual residual;
    if (propagator.entailed == 0) propagator.describe(store_, residual);
    store_.meter.checks += propagator.scope.size();
    return residual.bound;
  };
  for (std::size_t i = 0; i < found.size() && found.size() < most; ++i) {
    for (const Var x : bound(found[i])) {
      if (store_.domains.fixed(x) || !reached.insert(x).second) continue;
      store_.meter.checks += watched_on_[x].size();
      for (const std::uint32_t w : watched_on_[x]) {
        if (found.size() == most || listed.contains(w)) continue;
        if (std::ranges::count(bound(w), x) == 0) continue;
        listed.insert(w);
        found.push_back(w);
      }
    }
  }
  return found;
}

// The constraints' premises, and then their variables' bounds.
Premises CreepGuard::relax(std::span<const std::uint32_t> watched) const {
  Premises premises;
  for (const std::uint32_t w : watched) watched_[w].relaxation(store_, premises);
  std::vector<Var> variables;
  for (const Cases& cases : premises.cases) {
    for (const std::vector<Inequality>& one_case : cases) {
      for (const Inequality& inequality : one_case) {
        for (const auto& [x, _] : inequality.terms) variables.push_back(x);
      }
    }
  }
  store_.meter.checks += watched.size() + kStepsPerConstraint * variables.size();
  for (const Var x : distinct(std::move(variables))) {
    premises.add({{{{{x, -1}}, -store_.integers.min(x)}}}, {{x, Ground::kLow}});
    premises.add({{{{{x, 1}}, store_.integers.max(x)}}}, {{x, Ground::kHigh}});
  }
  return premises;
}

bool CreepGuard::refutes(const Premises& premises, std::int64_t& budget) {
  const std::optional<Core> core = refute(premises.cases, budget, store_.meter);
  if (core) record(premises, *core);
  return core.has_value();
}

// Makes these premises the cause of the next change or failure.
void CreepGuard::record(const Premises& premises, const Core& core) {
  lemmas_.resize(lemmas_in_force_);
  std::vector<Ground>& grounds = lemmas_.emplace_back();
  for (const std::uint32_t p : core) {
    grounds.insert(grounds.end(), premises.grounds[p].begin(), premises.grounds[p].end());
  }
  store_.domains.cause = {lemmas_in_force_, Cause::kLemma};
  store_.trail.set(lemmas_in_force_, lemmas_in_force_ + 1);
}

}  // namespace tupelo
