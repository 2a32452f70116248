#include "counting/components.hpp"

#include <cstring>

namespace tupelo::counting {

Components::Components(Network& network, const ClauseSet& clauses,
                       std::span<const KeptTable> tables, std::span<const std::uint32_t> ranks)
    : store_(network.store),
      domains_(store_.domains),
      clauses_(clauses),
      constraints_on_(domains_.count()),
      weights_(domains_.count()),
      ranks_(ranks.begin(), ranks.end()),
      items_(domains_.count()),
      parents_(domains_.count()),
      reached_(clauses.active().size()),
      owned_(reached_.size()),
      owners_(reached_.size() * kWordBits),
      draft_numbers_(domains_.count(), kNone) {
  for (Var x = 0; x < domains_.count(); ++x) {
    items_[ranks[x]] = x;
    // An interval's size does not tell whether it has lost anything.
    full_sizes_.push_back(domains_.interval(x) ? 0 : domains_.size(x));
  }
  std::uint32_t others = 0;
  const auto enlist = [&](std::span<const Var> scope) {
    for (const Var x : scope) {
      constraints_on_[x].push_back(others);
      ++weights_[x];
    }
    items_.push_back(others++);
  };
  for (const KeptTable& table : tables) {
    tables_.emplace_back(table);
    enlist(table.scope);
    // A guard either frees all the other variables, or lets the table prune them.
    for (std::uint32_t c = 0; c < table.scope.size() && table.rows; ++c) {
      if (table.rows->is_guard(c))
        weights_[table.scope[c]] += table.scope.size() * table.rows->size(c);
    }
  }
  for (const auto& each : network.propagators()) {
    if (each->is_table) continue;
    propagators_.push_back(each.get());
    enlist(each->scope);
  }
  const auto words = static_cast<std::uint32_t>(reached_.size());
  components_.push_back({0, 0, domains_.count(), others, 0, 0, 0, words});
}

bool Components::only_clauses(std::size_t component, Var x) const {
  return std::ranges::none_of(constraints_on_[x], [&](std::uint32_t constraint) {
    return std::ranges::binary_search(constraints(components_[component]), constraint);
  });
}

void Components::forget_since(Mark mark) {
  components_.resize(mark.components);
  items_.resize(mark.items);
  keys_.resize(mark.key_words);
}

void Components::split(std::size_t parent) {
  Component whole = components_[parent];
  sweep(variables(parent));
  sweep_again();
  link_stragglers();
  link_constraints(whole);
  sort_into_drafts(whole);
  const std::size_t first = components_.size();
  for (const Draft& draft : std::span(drafts_).first(drafts_in_use_)) add(draft, whole);
  if (drafts_in_use_ < 2) return;
  std::sort(components_.begin() + first, components_.end(), [](const auto& a, const auto& b) {
    return std::pair(a.variables, a.first_item) < std::pair(b.variables, b.first_item);
  });
}

inline Var Components::root(Var x) {
  while (parents_[x] != x) x = parents_[x] = parents_[parents_[x]];
  return x;
}

// The seed stays a root, so that most variables point straight at theirs.
inline void Components::unite(Var x, Var y) {
  x = root(x);
  y = root(y);
  parents_[x == seed_ ? y : x] = x == seed_ ? x : y;
}

// Most variables are in the component of the first, and meet a clause of an earlier one. One pass
// finds those, a word of clauses at a time.
inline void Components::sweep(std::span<const Var> variables) {
  const Word* active = clauses_.active().data();
  Word* reached = reached_.data();
  std::uint64_t work = 0;
  seed_ = kNone;
  stragglers_.clear();
  for (const Var x : variables) {
    parents_[x] = kNone;
    if (domains_.fixed(x)) continue;
    const auto occurrences = clauses_.occurrences(x);
    Word any = 0;
    Word met = 0;
    for (const auto& each : occurrences) {
      any |= each.possible & active[each.word];
      met |= each.possible & reached[each.word];
    }
    work += occurrences.size();
    if (any == 0) continue;
    if (seed_ == kNone) {
      seed_ = x;
    } else if (met == 0) {
      parents_[x] = x;
      stragglers_.push(x);
      continue;
    }
    parents_[x] = seed_;
    for (const auto& each : occurrences) reached[each.word] |= each.possible & active[each.word];
  }
  store_.meter.checks += 2 * variables.size() + work / 2;
}

// More passes, each against the direction of the last, for as long as they find a fair share.
inline void Components::sweep_again() {
  const Word* active = clauses_.active().data();
  Word* reached = reached_.data();
  for (std::size_t before = kNone; 4 * stragglers_.size() < 3 * before;) {
    before = stragglers_.size();
    std::swap(stragglers_, swept_);
    while (swept_.size() > 0) {
      const Var x = swept_.pop();
      const auto occurrences = clauses_.occurrences(x);
      Word met = 0;
      for (const auto& each : occurrences) met |= each.possible & reached[each.word];
      if (met == 0) {
        stragglers_.push(x);
        continue;
      }
      parents_[x] = seed_;
      for (const auto& each : occurrences) reached[each.word] |= each.possible & active[each.word];
    }
    store_.meter.checks += 3 * before;
  }
}

// The others are united clause by clause.
inline void Components::link_stragglers() {
  const Word* active = clauses_.active().data();
  for (const Var x : stragglers_.items()) {
    Word met = 0;
    for (const auto& each : clauses_.occurrences(x)) {
      const Word own = each.possible & active[each.word] & ~reached_[each.word];
      met |= each.possible & reached_[each.word];
      const std::uint32_t base = each.word * kWordBits;
      for (const std::uint32_t c : Bits(own & owned_[each.word], base)) unite(x, owners_[c]);
      for (const std::uint32_t c : Bits(own & ~owned_[each.word], base)) owners_[c] = x;
      owned_[each.word] |= own;
    }
    if (met != 0) unite(x, seed_);
    store_.meter.checks += 2 * clauses_.occurrences(x).size();
  }
}

inline const Residual& Components::residual(std::uint32_t constraint) {
  if (constraint < tables_.size()) return tables_[constraint].describe(store_);
  const Propagator& propagator = *propagators_[constraint - tables_.size()];
  residual_.clear();
  if (propagator.entailed == 0) propagator.describe(store_, residual_);
  store_.meter.checks += propagator.entailed == 0 ? propagator.scope.size() : 1;
  return residual_;
}

inline void Components::link_constraints(const Component& parent) {
  bindings_.clear();
  residual_keys_.clear();
  for (const std::uint32_t constraint : constraints(parent)) {
    const auto& [bound, key, _] = residual(constraint);
    if (bound.empty()) continue;
    for (const Var x : bound) {
      if (parents_[x] == kNone) parents_[x] = x;
      unite(x, bound[0]);
    }
    residual_keys_.push_back(key.size());
    residual_keys_.insert(residual_keys_.end(), key.begin(), key.end());
    bindings_.push_back({constraint, bound[0], residual_keys_.size()});
    store_.meter.checks += 2 * (bound.size() + key.size());
  }
}

inline Components::Draft& Components::draft_of(Var x) {
  std::uint32_t& number = draft_numbers_[root(x)];
  if (number != kNone) return drafts_[number];
  number = drafts_in_use_++;
  if (number == drafts_.size()) drafts_.emplace_back();
  Draft& draft = drafts_[number];
  draft.variables.clear();
  draft.shortened.clear();
  draft.constraints.clear();
  draft.residuals.clear();
  return draft;
}

// It also narrows the parent's words to those that still have a clause, and clears them.
inline void Components::sort_into_drafts(Component& parent) {
  drafts_in_use_ = 0;
  loose_.clear();
  if (seed_ != kNone) draft_of(seed_);
  for (const Var x : std::span(items_.data() + parent.first_item, parent.variables)) {
    const Var above = parents_[x];
    (above == kNone ? loose_ : (above == seed_ ? drafts_[0] : draft_of(x)).variables).push(x);
  }
  const Word* shortened = clauses_.shortened().data();
  std::uint32_t first_word = parent.end_word;
  std::uint32_t end_word = 0;
  for (std::uint32_t w = parent.first_word; w < parent.end_word; ++w) {
    const Word reached = std::exchange(reached_[w], 0);
    const Word met = reached | std::exchange(owned_[w], 0);
    if (met == 0) continue;
    first_word = std::min(first_word, w);
    end_word = w + 1;
    for (const std::uint32_t c : Bits(met & shortened[w], w * kWordBits)) {
      ((reached & bit(c)) != 0 ? drafts_[0] : draft_of(owners_[c])).shortened.push(c);
    }
  }
  store_.meter.checks += (std::max(parent.end_word, parent.first_word) - parent.first_word) / 2;
  parent.first_word = first_word;
  parent.end_word = end_word;
  auto key = residual_keys_.begin();
  for (const auto [constraint, x, key_end] : bindings_) {
    Draft& draft = draft_of(x);
    draft.constraints.push_back(constraint);
    draft.residuals.insert(draft.residuals.end(), key, residual_keys_.begin() + key_end);
    key = residual_keys_.begin() + key_end;
  }
}

inline void Components::add(const Draft& draft, const Component& parent) {
  draft_numbers_[root(draft.variables.items()[0])] = kNone;
  const Mark before = mark();
  items_.insert(items_.end(), draft.variables.items().begin(), draft.variables.items().end());
  items_.insert(items_.end(), draft.constraints.begin(), draft.constraints.end());
  write_key(draft);
  const Words key = Words(keys_).subspan(before.key_words);
  components_.push_back(
      {before.items, before.key_words, static_cast<std::uint32_t>(draft.variables.size()),
       static_cast<std::uint32_t>(draft.constraints.size()), static_cast<std::uint32_t>(key.size()),
       hash_of(key), parent.first_word, parent.end_word});
  store_.meter.checks += 16 + 4 * key.size();
}

// The key has the variables with their domains, the active clauses that have lost a term, and what
// is left of the other constraints. Whether a whole clause is active follows from the domains.
inline void Components::write_key(const Draft& draft) {
  constexpr std::size_t kLongestNumber = 10;
  // Seven bits to a byte. The eighth says that more follow.
  std::uint8_t* end = nullptr;
  const auto put = [&](Word number) {
    for (; number >= 0x80; number >>= 7) *end++ = number | 0x80;
    *end++ = number;
  };
  const auto make_room = [&](std::size_t numbers) {
    const std::size_t used = end == nullptr ? 0 : end - key_bytes_.data();
    const std::size_t needed = used + kLongestNumber * (numbers + 4);
    if (key_bytes_.size() < needed) key_bytes_.resize(2 * needed);
    end = key_bytes_.data() + used;
  };
  const std::size_t numbers = 4 * draft.variables.size() + draft.shortened.size() +
                              draft.constraints.size() + draft.residuals.size();
  make_room(numbers);

  // A variable that follows the last in rank and has all its values only lengthens a run.
  put(draft.variables.size());
  std::uint32_t next = 0;
  Word run = 0;
  for (const Var x : draft.variables.items()) {
    const std::uint32_t gap = ranks_[x] - std::exchange(next, ranks_[x] + 1);
    const bool reduced = domains_.size(x) != full_sizes_[x];
    if (gap == 0 && !reduced) {
      ++run;
      continue;
    }
    constexpr std::uint32_t kLongGap = 7;
    put(std::exchange(run, 0) << 4 | std::min(gap, kLongGap) << 1 | Word{reduced});
    if (gap >= kLongGap) put(gap - kLongGap);
    if (!reduced) continue;
    if (domains_.narrow(x)) {
      put(domains_.word(x));
    } else if (domains_.interval(x)) {
      put(domains_.low(x));
      put(domains_.high(x));
    } else {
      make_room(numbers + domains_.words(x).size());
      for (const Word word : domains_.words(x)) put(word);
    }
  }
  put(0);
  for (const auto list : {draft.shortened.items(), std::span(draft.constraints)}) {
    next = 0;
    for (const std::uint32_t item : list) put(item + 1 - std::exchange(next, item + 1));
    put(0);
  }
  for (const Word word : draft.residuals) put(word);

  const std::size_t bytes = end - key_bytes_.data();
  const std::size_t first = keys_.size();
  keys_.resize(first + (bytes + sizeof(Word) - 1) / sizeof(Word));
  std::memcpy(&keys_[first], key_bytes_.data(), bytes);
}

}  // namespace tupelo::counting
