#include "counting/clause_set.hpp"

#include <new>

namespace tupelo::counting {

ClauseSet::ClauseSet(Network& network, std::span<const Clause* const> clauses)
    : network_(network),
      domains_(network.store.domains),
      meter_(network.store.meter),
      first_term_{0},
      active_(words_for(clauses.size())),
      shortened_(active_.size()) {
  fill_bits(active_.data(), clauses.size());
  for (const Clause* clause : clauses) {
    for (const auto& [x, values] : *clause) {
      const bool narrow = domains_.narrow(x);
      terms_.push_back({narrow ? values.words()[0] : wide_values_.size(), x, narrow});
      if (narrow) continue;
      wide_values_.insert(wide_values_.end(), values.words().begin(), values.words().end());
    }
    first_term_.push_back(terms_.size());
  }
  index_terms(clauses);
}

void ClauseSet::index_terms(std::span<const Clause* const> clauses) {
  std::vector<std::vector<std::pair<std::uint32_t, Word>>> terms_of(domains_.count());
  for (std::uint32_t c = 0; c < clauses.size(); ++c) {
    for (std::uint32_t t = first_term_[c]; t < first_term_[c + 1]; ++t) {
      terms_of[terms_[t].var].emplace_back(c, terms_[t].values);
    }
  }
  for (Var x = 0; x < domains_.count(); ++x) {
    first_occurrence_.push_back(occurrences_.size());
    const bool narrow = domains_.narrow(x);
    for (const auto& [c, values] : terms_of[x]) {
      const std::uint32_t word = c / kWordBits;
      if (occurrences_.size() == first_occurrence_[x] || occurrences_.back().word != word) {
        const std::size_t first = narrow ? holders_.size() : wide_terms_.size();
        if (first >= kNone / 2) throw std::bad_alloc();
        occurrences_.push_back({0, word, static_cast<std::uint32_t>(first)});
        narrow ? holders_.resize(first + domains_.capacity(x))
               : wide_terms_.resize(first + kWordBits);
      }
      Occurrence& occurrence = occurrences_.back();
      occurrence.possible |= bit(c);
      if (narrow) {
        for (const Value a : Bits(values)) holders_[occurrence.first + a] |= bit(c);
      } else {
        wide_terms_[occurrence.first + c % kWordBits] = values;
      }
    }
    meter_.charge(terms_of[x].size());
  }
  first_occurrence_.push_back(occurrences_.size());
}

std::span<const ClauseSet::Occurrence> ClauseSet::in_focus(
    std::span<const Occurrence> occurrences) const {
  const auto first = std::ranges::lower_bound(occurrences, first_word_, {}, &Occurrence::word);
  return {first,
          std::ranges::lower_bound(first, occurrences.end(), end_word_, {}, &Occurrence::word)};
}

bool ClauseSet::establish() {
  changes_read_ = domains_.changes().size();
  for (std::uint32_t c = 0; c + 1 < first_term_.size(); ++c) {
    if (!propagate_unit(c)) return false;
  }
  for (Var x = 0; x < domains_.count(); ++x) {
    if (occurs(x) && !update(x)) return false;
  }
  return propagate();
}

void ClauseSet::push() {
  network_.store.push();
  marks_.push_back(trail_.size());
}

void ClauseSet::pop() {
  network_.store.pop();
  while (trail_.size() > marks_.back()) {
    const Saved& saved = trail_.pop();
    *saved.word = saved.old;
  }
  marks_.pop_back();
  changes_read_ = domains_.changes().size();
}

bool ClauseSet::propagate() {
  if (network_.constraints() == 0) return propagate_clauses();
  do {
    if (!propagate_clauses() || !network_.propagate()) return false;
  } while (changes_read_ < domains_.changes().size());
  return true;
}

inline bool ClauseSet::propagate_clauses() {
  while (changes_read_ < domains_.changes().size()) {
    const Domains::Change& change = domains_.changes()[changes_read_++];
    const Var x = change.var;
    if (!occurs(x)) continue;
    const bool latest = change.old_size - count_bits(change.lost) == domains_.size(x);
    if (latest && !update(x)) return false;
  }
  return true;
}

inline bool ClauseSet::update(Var x) {
  const bool fixed = domains_.fixed(x);
  const std::span<const Occurrence> seen = occurrences(x);
  const std::span own =
      std::span(occurrences_).subspan(seen.data() - occurrences_.data(), seen.size());
  meter_.checks += 4 + own.size();
  if (domains_.narrow(x)) {
    const Word domain = domains_.word(x);
    for (Occurrence& occurrence : own) {
      const Word concerned = occurrence.possible & active_[occurrence.word];
      if (concerned == 0) continue;
      Word some = 0;
      Word all = concerned;
      for (const Value a : Bits(domain)) {
        some |= holders_[occurrence.first + a];
        all &= holders_[occurrence.first + a];
      }
      if (!settle(occurrence, fixed, all, concerned & ~some)) return false;
    }
    return true;
  }
  const std::span<const Word> domain = domains_.words(x);
  for (Occurrence& occurrence : own) {
    Word satisfied = 0;
    Word failed = 0;
    for (const std::uint32_t i : Bits(occurrence.possible & active_[occurrence.word])) {
      const Word* values = wide_values(occurrence, i);
      Word inside = 0;
      Word outside = 0;
      for (std::size_t w = 0; w < domain.size(); ++w) {
        inside |= domain[w] & values[w];
        outside |= domain[w] & ~values[w];
      }
      satisfied |= Word{outside == 0} << i;
      failed |= Word{inside == 0} << i;
      meter_.checks += 1 + domain.size() / 4;
    }
    if (!settle(occurrence, fixed, satisfied, failed)) return false;
  }
  return true;
}

// Takes note of the terms of an occurrence that now hold for certain, and of those that cannot.
inline bool ClauseSet::settle(Occurrence& occurrence, bool fixed, Word satisfied, Word failed) {
  const std::uint32_t word = occurrence.word;
  set(active_[word], active_[word] & ~satisfied);
  if (failed == 0) return true;
  set(shortened_[word], shortened_[word] | failed);
  if (!fixed) set(occurrence.possible, occurrence.possible & ~failed);
  for (const std::uint32_t clause : Bits(failed, word * kWordBits)) {
    if (!propagate_unit(clause)) return false;
  }
  return true;
}

inline bool ClauseSet::possible(const CodedTerm& term) const {
  if (term.narrow) return (domains_.word(term.var) & term.values) != 0;
  const std::span<const Word> domain = domains_.words(term.var);
  for (std::size_t w = 0; w < domain.size(); ++w) {
    if ((domain[w] & wide_values_[term.values + w]) != 0) return true;
  }
  return false;
}

// If only one term of the clause can hold, makes it hold.
inline bool ClauseSet::propagate_unit(std::uint32_t clause) {
  meter_.checks += 3;
  const CodedTerm* last = nullptr;
  const CodedTerm* end = terms_.data() + first_term_[clause + 1];
  for (const CodedTerm* term = terms_.data() + first_term_[clause]; term != end; ++term) {
    if (!possible(*term)) continue;
    if (last != nullptr) return true;
    last = term;
  }
  if (last == nullptr) return false;
  return last->narrow ? domains_.keep(last->var, last->values)
                      : domains_.keep(last->var, &wide_values_[last->values]);
}

void ClauseSet::keep_alike(Var x, Value a, std::span<Word> values) const {
  for (const Occurrence& occurrence : occurrences(x)) {
    const Word concerned = occurrence.possible & active_[occurrence.word];
    if (concerned == 0) continue;
    if (domains_.narrow(x)) {
      const Word* holders = &holders_[occurrence.first];
      for (const Value b : Bits(values[0] & ~bit(a))) {
        values[0] ^= Word{((holders[a] ^ holders[b]) & concerned) != 0} << b;
      }
      continue;
    }
    for (const std::uint32_t i : Bits(concerned)) {
      const Word* term = wide_values(occurrence, i);
      const Word flip = test_bit(term, a) ? 0 : ~Word{0};
      for (std::size_t w = 0; w < values.size(); ++w) values[w] &= term[w] ^ flip;
      meter_.checks += 1 + values.size() / 4;
    }
  }
}

}  // namespace tupelo::counting
