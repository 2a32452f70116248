// Clauses as bits, 64 to a word, and their unit propagation beside an engine's constraints.
//
// Watched literals would propagate as well, but counting must also know at every node which
// clauses are still *active*, that is, not yet satisfied. Here a change of a variable settles that
// for a word of its clauses at a time.
#pragma once

#include <span>
#include <vector>

#include "counting/clause.hpp"
#include "propagation/network.hpp"

namespace tupelo::counting {

class ClauseSet {
 public:
  // The clauses of one word in which a variable has a term.
  struct Occurrence {
    Word possible;  // those whose term may yet hold; not kept up once the variable is fixed
    std::uint32_t word;
    std::uint32_t first;  // in `holders_` for a narrow variable, in `wide_terms_` for a wide one
  };

  // Clause i gets bit i. The network must be at a fixpoint.
  ClauseSet(Network& network, std::span<const Clause* const> clauses);

  // Call first. Returns false if propagation refutes the problem.
  bool establish();

  void push();
  void pop();
  // Draws the consequences of the changes since the last call. Returns false on a failure.
  bool propagate();

  // Puts a clause out of force until the next `pop`.
  void suspend(std::uint32_t clause) {
    set(active_[clause / kWordBits], active_[clause / kWordBits] & ~bit(clause));
  }

  std::span<const Word> active() const { return active_; }
  // The clauses that have a term which can no longer hold.
  std::span<const Word> shortened() const { return shortened_; }
  bool occurs(Var x) const { return first_occurrence_[x] != first_occurrence_[x + 1]; }

  // Says that all the active clauses of the variables to come lie in these words.
  void focus(std::uint32_t first_word, std::uint32_t end_word) {
    first_word_ = first_word;
    end_word_ = end_word;
  }
  // Those out of focus may be left out.
  std::span<const Occurrence> occurrences(Var x) const {
    const Occurrence* first = occurrences_.data() + first_occurrence_[x];
    const Occurrence* end = occurrences_.data() + first_occurrence_[x + 1];
    return end - first <= kFewOccurrences ? std::span(first, end) : in_focus({first, end});
  }

  // Keeps, of some values of x, those that satisfy the same active clauses as `a` does.
  void keep_alike(Var x, Value a, std::span<Word> values) const;

 private:
  struct CodedTerm {
    Word values;  // for a wide variable, their place in `wide_values_`
    Var var;
    bool narrow;
  };
  struct Saved {
    Word* word;
    Word old;
  };

  static constexpr std::ptrdiff_t kFewOccurrences = 32;

  std::span<const Occurrence> in_focus(std::span<const Occurrence> occurrences) const;

  void set(Word& word, Word value) {
    trail_.push({&word, word});
    word = value;
  }

  void index_terms(std::span<const Clause* const> clauses);
  bool propagate_clauses();
  bool update(Var x);
  bool settle(Occurrence& occurrence, bool fixed, Word satisfied, Word failed);
  bool propagate_unit(std::uint32_t clause);
  bool possible(const CodedTerm& term) const;
  // The values of a wide variable's term in the clause with bit i.
  const Word* wide_values(const Occurrence& occurrence, std::uint32_t i) const {
    return &wide_values_[wide_terms_[occurrence.first + i]];
  }

  Network& network_;
  Domains& domains_;
  Meter& meter_;
  std::vector<CodedTerm> terms_;
  std::vector<std::uint32_t> first_term_;
  std::vector<Occurrence> occurrences_;
  std::vector<std::uint32_t> first_occurrence_;
  std::vector<Word> holders_;  // for each value of an occurrence, the clauses that it satisfies
  std::vector<std::uint32_t> wide_terms_;
  std::vector<Word> wide_values_;
  std::vector<Word> active_;
  std::vector<Word> shortened_;
  Stack<Saved> trail_;
  std::vector<std::size_t> marks_;
  std::size_t changes_read_ = 0;
  std::uint32_t first_word_ = 0;
  std::uint32_t end_word_ = kNone;
};

}  // namespace tupelo::counting
