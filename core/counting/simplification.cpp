#include "counting/simplification.hpp"

#include <map>

#include "counting/clause_set.hpp"

namespace tupelo::counting {
namespace {

// Drops the values that the domains lack, and then the terms that have none. Returns false if the
// clause holds whatever happens.
bool reduce(Clause& clause, const Domains& domains) {
  for (auto& [x, values] : clause) {
    if (values.contains(domains.words(x))) return false;
    values.keep(domains.words(x));
  }
  std::erase_if(clause, [](const Term& term) { return term.values.empty(); });
  return true;
}

void reduce_all(std::vector<Clause>& clauses, const Domains& domains) {
  std::vector<Clause> kept;
  for (Clause& clause : clauses) {
    if (reduce(clause, domains)) kept.push_back(std::move(clause));
  }
  std::ranges::sort(kept);
  kept.erase(std::ranges::unique(kept).begin(), kept.end());
  clauses = std::move(kept);
}

// Formulas are coded with a variable for each part, such as "a and b" in "a and b implies c". Its
// definition would bind a and b even once c holds, so it is resolved away (Davis and Putnam, 1960).
class Resolver {
 public:
  Resolver(std::vector<Clause>& clauses, Network& network)
      : clauses_(clauses), store_(network.store), holders_(store_.domains.count()) {
    for (std::size_t c = 0; c < clauses.size(); ++c) index(c);
  }

  // The variable has two values, is in nothing but clauses, and follows from the others.
  void eliminate(Var x) {
    std::array<std::vector<std::size_t>, 2> sides;
    for (const std::size_t c : holders_[x]) {
      if (gone_[c]) continue;
      sides[std::ranges::find(clauses_[c], x, &Term::var)->values.has(1) ? 1 : 0].push_back(c);
    }
    if (sides[0].size() * sides[1].size() > kMostPairs) return;
    std::vector<Clause> resolvents;
    for (const std::size_t c : sides[0]) {
      for (const std::size_t d : sides[1]) {
        std::vector<Term> terms = clauses_[c];
        terms.insert(terms.end(), clauses_[d].begin(), clauses_[d].end());
        store_.meter.charge(terms.size());
        std::erase_if(terms, [&](const Term& term) { return term.var == x; });
        Clause resolvent = clause_of(std::move(terms));
        if (reduce(resolvent, store_.domains)) resolvents.push_back(std::move(resolvent));
        if (resolvents.size() > sides[0].size() + sides[1].size()) return;
      }
    }
    for (const std::size_t c : holders_[x]) gone_[c] = true;
    resolvents.push_back({{x, ValueSet::only(0, 2)}});  // so that it counts once
    for (Clause& resolvent : resolvents) {
      clauses_.push_back(std::move(resolvent));
      index(clauses_.size() - 1);
    }
  }

  void finish() {
    std::vector<Clause> kept;
    for (std::size_t c = 0; c < clauses_.size(); ++c) {
      if (!gone_[c]) kept.push_back(std::move(clauses_[c]));
    }
    clauses_ = std::move(kept);
  }

 private:
  static constexpr std::size_t kMostPairs = 1000;

  void index(std::size_t c) {
    gone_.push_back(false);
    for (const Term& term : clauses_[c]) holders_[term.var].push_back(c);
  }

  std::vector<Clause>& clauses_;
  Store& store_;
  std::vector<std::vector<std::size_t>> holders_;
  std::vector<bool> gone_;
};

void eliminate_auxiliaries(std::vector<Clause>& clauses, Network& network, Var originals) {
  const Domains& domains = network.store.domains;
  if (originals == domains.count()) return;
  std::vector<bool> in_engine(domains.count());
  for (ConstraintId c = 0; c < network.constraints(); ++c) {
    for (const Var x : network.scope(c)) in_engine[x] = true;
  }
  Resolver resolver(clauses, network);
  for (Var x = domains.count(); x-- > originals;) {
    if (!in_engine[x] && domains.capacity(x) == 2 && !domains.fixed(x)) resolver.eliminate(x);
  }
  resolver.finish();
}

// For the values of one term's variable that have the same supports in the other's, adds a clause.
void add_support_clauses(std::span<const Clause> stack, std::size_t side, const Domains& domains,
                         std::vector<Clause>& out) {
  const Var x = stack[0][side].var;
  const Var y = stack[0][1 - side].var;
  std::map<ValueSet, ValueSet> others_by_supports;
  for_each_bit(domains.words(x), [&](Value a) {
    ValueSet supports(domains.words(y));
    for (const Clause& clause : stack) {
      if (!clause[side].values.has(a)) supports.keep(clause[1 - side].values.words());
    }
    others_by_supports.try_emplace(std::move(supports), domains.words(x)).first->second.remove(a);
  });
  for (const auto& [supports, others] : others_by_supports) {
    out.push_back(clause_of({{x, others}, {y, supports}}));
  }
}

// Restates all the clauses on a pair of variables so that unit propagation is arc consistency
// (the support encoding: Gent, 2002).
void merge_pairs(std::vector<Clause>& clauses, Store& store) {
  constexpr std::uint64_t kMostWork = 1 << 16;
  const Domains& domains = store.domains;
  const auto pair_of = [](const Clause& clause) {
    return clause.size() == 2 ? Word{clause[0].var} << 32 | clause[1].var : 0;
  };
  std::ranges::stable_sort(clauses, {}, pair_of);
  std::vector<Clause> merged;
  for (auto first = clauses.begin(); first != clauses.end();) {
    const Word pair = pair_of(*first);
    const auto end =
        std::find_if(first, clauses.end(), [&](auto& c) { return pair_of(c) != pair; });
    const std::span stack(std::exchange(first, end), end);
    const std::uint64_t work =
        pair == 0 ? 0 : stack.size() * (domains.size(pair >> 32) + domains.size(pair & kNone));
    if (pair == 0 || stack.size() == 1 || work > kMostWork) {
      std::ranges::move(stack, std::back_inserter(merged));
      continue;
    }
    for (const std::size_t side : {0, 1}) add_support_clauses(stack, side, domains, merged);
    store.meter.charge(work);
  }
  clauses = std::move(merged);
}

// Tries out assumptions by propagation, for as long as the effort lasts.
class Prober {
 public:
  Prober(std::vector<Clause>& clauses, Network& network, std::uint64_t check_limit)
      : clauses_(clauses),
        domains_(network.store.domains),
        meter_(network.store.meter),
        set_(network, pointers_to(clauses)),
        check_limit_(check_limit) {}

  bool establish() { return set_.establish(); }

  // Removes the values that fail at once (singleton arc consistency). Returns false on a wipe-out.
  bool remove_failing_values() {
    for (std::size_t changes = kNone; changes != domains_.changes().size();) {
      changes = domains_.changes().size();
      for (Var x = 0; x < domains_.count() && going(); ++x) {
        if (!domains_.narrow(x) || !set_.occurs(x)) continue;
        for (const Value a : Bits(domains_.word(x))) {
          if (domains_.fixed(x) || !domains_.contains(x, a)) continue;
          set_.push();
          const bool possible = domains_.assign(x, a) && set_.propagate();
          set_.pop();
          if (!possible && !(domains_.remove(x, a) && set_.propagate())) return false;
        }
      }
    }
    return true;
  }

  // Finds the variables of two values that follow another both ways, as a mandatory feature does
  // its parent. Each is then left with just that tie, and its other clauses go to the one it
  // follows.
  void merge_equivalents() {
    std::vector<Tie> ties(domains_.count());
    std::vector<Value> first_values(domains_.count(), kNone);
    const auto is_pair = [&](Var x) {
      return domains_.narrow(x) && domains_.size(x) == 2 && ties[x].leader == kNone;
    };
    for (Var x = 0; x < domains_.count() && going(); ++x) {
      if (!is_pair(x) || !set_.occurs(x)) continue;
      const std::vector<Assignment> low = fixed_by(x, domains_.low(x));
      for (const auto [y, b] : low) first_values[y] = b;
      for (const auto [y, b] : fixed_by(x, domains_.high(x))) {
        if (y <= x || !is_pair(y) || first_values[y] == kNone || first_values[y] == b) continue;
        ties[y] = {x, first_values[y] > b};
      }
      for (const auto [y, _] : low) first_values[y] = kNone;
    }
    // The leader's term that holds just when a follower's does.
    const auto translated = [&](const Term& term) {
      const auto [x, crossed] = ties[term.var];
      Term same{x, ValueSet(domains_.capacity(x))};
      if (term.values.has(domains_.low(term.var))) same.values.add(end_of(x, crossed));
      if (term.values.has(domains_.high(term.var))) same.values.add(end_of(x, !crossed));
      return same;
    };
    for (Clause& clause : clauses_) {
      for (Term& term : clause) {
        if (ties[term.var].leader != kNone) term = translated(term);
      }
      clause = clause_of(std::move(clause));
    }
    for (Var y = 0; y < domains_.count(); ++y) {
      if (ties[y].leader == kNone) continue;
      for (const bool high : {false, true}) {
        const auto only = [&](bool end) {
          return Term{y, ValueSet::only(end_of(y, end), domains_.capacity(y))};
        };
        clauses_.push_back(clause_of({only(high), translated(only(!high))}));
      }
    }
  }

  // Drops the clauses that the others imply, and takes from the rest what they can do without
  // (vivification: Piette, Hamadi and Saïs, 2008). The set goes on with the weaker originals.
  void vivify() {
    std::vector<Clause> kept;
    for (std::uint32_t c = 0; c < clauses_.size(); ++c) {
      Clause& clause = clauses_[c];
      if (!reduce(clause, domains_)) continue;
      if (going() && clause.size() <= kLongestVivified) {
        if (implied_by_others(c)) {
          set_.suspend(c);
          continue;
        }
        for (std::size_t t = clause.size(); t-- > 0 && clause.size() > 1;) strengthen(clause, t);
      }
      kept.push_back(std::move(clause));
    }
    clauses_ = std::move(kept);
  }

 private:
  static constexpr std::size_t kLongestVivified = 16;

  struct Tie {
    Var leader = kNone;
    bool crossed = false;  // whether the low value of one goes with the high value of the other
  };

  Value end_of(Var x, bool high) const { return high ? domains_.high(x) : domains_.low(x); }

  // The narrow variables that get a value with this one, unless it fails.
  std::vector<Assignment> fixed_by(Var x, Value a) {
    std::vector<Assignment> fixed;
    const std::size_t before = domains_.changes().size();
    set_.push();
    if (domains_.assign(x, a) && set_.propagate()) {
      for (const Domains::Change& change : domains_.changes().subspan(before)) {
        const Var y = change.var;
        if (domains_.narrow(y) && domains_.fixed(y)) fixed.push_back({y, domains_.min(y)});
      }
    }
    set_.pop();
    return fixed;
  }

  bool going() {
    meter_.poll_if_due();
    return meter_.checks < check_limit_;
  }

  // Assumes that no term holds but perhaps one, and returns whether propagation allows that.
  bool deny(const Clause& clause, std::size_t except) {
    for (std::size_t t = 0; t < clause.size(); ++t) {
      const auto& [x, values] = clause[t];
      if (t == except) continue;
      if (!domains_.keep(x, values.rest_of(domains_.words(x)).words().data())) return false;
    }
    return set_.propagate();
  }

  bool implied_by_others(std::uint32_t c) {
    set_.push();
    set_.suspend(c);
    const bool implied = !deny(clauses_[c], kNone);
    set_.pop();
    return implied;
  }

  void strengthen(Clause& clause, std::size_t t) {
    set_.push();
    if (!deny(clause, t)) {
      clause.erase(clause.begin() + t);
    } else {
      clause[t].values.keep(domains_.words(clause[t].var));
    }
    set_.pop();
  }

  std::vector<Clause>& clauses_;
  Domains& domains_;
  Meter& meter_;
  ClauseSet set_;
  std::uint64_t check_limit_;
};

}  // namespace

bool simplify(std::vector<Clause>& clauses, Network& network, Var originals, std::uint64_t effort) {
  constexpr int kRounds = 3;
  Store& store = network.store;
  const Domains& domains = store.domains;
  const std::uint64_t check_limit = store.meter.checks + effort;
  const std::vector<std::uint32_t> sizes(domains.sizes().begin(), domains.sizes().end());
  const auto tidy = [&] {
    if (!ClauseSet(network, pointers_to(clauses)).establish()) return false;
    reduce_all(clauses, domains);
    eliminate_auxiliaries(clauses, network, std::exchange(originals, domains.count()));
    merge_pairs(clauses, store);
    reduce_all(clauses, domains);
    return true;
  };
  if (!tidy()) return false;
  for (int round = 0; round < kRounds && store.meter.checks < check_limit; ++round) {
    Prober prober(clauses, network, check_limit);
    if (!prober.establish() || !prober.remove_failing_values()) return false;
    round == 0 ? prober.merge_equivalents() : prober.vivify();
    if (!tidy()) return false;
  }
  for (Var x = 0; x < domains.count(); ++x) {
    if (domains.interval(x) || domains.size(x) == sizes[x]) continue;
    clauses.push_back({{x, ValueSet(domains.words(x))}});
  }
  return true;
}

}  // namespace tupelo::counting
