// The components into which a problem falls as its variables get values, each with its key.
//
// Two open variables are in one component if an active clause has a possible term on each, or if
// what is left of another constraint binds them both.
#pragma once

#include <span>
#include <vector>

#include "base/cache.hpp"
#include "counting/clause_set.hpp"
#include "counting/table_residual.hpp"

namespace tupelo::counting {

class Components {
 public:
  // The heights of the stacks.
  struct Mark {
    std::size_t components;
    std::size_t items;
    std::size_t key_words;
  };

  // Component 0 is the whole problem. Each lists its variables in the order of their ranks, which
  // are distinct.
  Components(Network& network, const ClauseSet& clauses, std::span<const KeptTable> tables,
             std::span<const std::uint32_t> ranks);

  std::span<const Var> variables(std::size_t component) const {
    const Component& its = components_[component];
    return {items_.data() + its.first_item, its.variables};
  }
  Words key(std::size_t component) const {
    return Words(keys_).subspan(components_[component].first_key_word,
                                components_[component].key_words);
  }
  std::uint32_t hash(std::size_t component) const { return components_[component].hash; }
  // Its active clauses lie from the first of these words to just before the second.
  std::pair<std::uint32_t, std::uint32_t> words(std::size_t component) const {
    return {components_[component].first_word, components_[component].end_word};
  }
  // Whether nothing but clauses binds a variable of the component.
  bool only_clauses(std::size_t component, Var x) const;
  // What those constraints add to its degree.
  std::uint32_t weight(Var x) const { return weights_[x]; }

  Mark mark() const { return {components_.size(), items_.size(), keys_.size()}; }
  std::size_t bytes() const { return sizeof(Var) * items_.size() + sizeof(Word) * keys_.size(); }
  void forget_since(Mark mark);

  // Adds the components that are left of one, smallest first.
  void split(std::size_t parent);

  // The variables of the component last split that are fixed, or that nothing binds any more.
  std::span<const Var> loose() const { return loose_.items(); }

 private:
  // Its items are its variables, and then its constraints other than clauses.
  struct Component {
    std::size_t first_item;
    std::size_t first_key_word;
    std::uint32_t variables;
    std::uint32_t constraints;
    std::uint32_t key_words;
    std::uint32_t hash;
    std::uint32_t first_word;
    std::uint32_t end_word;
  };

  // A component in the making.
  struct Draft {
    Stack<Var> variables;
    Stack<std::uint32_t> shortened;
    std::vector<std::uint32_t> constraints;
    std::vector<Word> residuals;
  };

  // A constraint that still binds: one of its variables, and its key in `residual_keys_`.
  struct Binding {
    std::uint32_t constraint;
    Var x;
    std::size_t key_end;
  };

  std::span<const std::uint32_t> constraints(const Component& component) const {
    return {items_.data() + component.first_item + component.variables, component.constraints};
  }

  void sweep(std::span<const Var> variables);
  void sweep_again();
  void link_stragglers();
  void link_constraints(const Component& parent);
  const Residual& residual(std::uint32_t constraint);
  void sort_into_drafts(Component& parent);
  Draft& draft_of(Var x);
  void add(const Draft& draft, const Component& parent);
  void write_key(const Draft& draft);
  Var root(Var x);
  void unite(Var x, Var y);

  Store& store_;
  const Domains& domains_;
  const ClauseSet& clauses_;
  std::vector<TableResidual> tables_;           // the first of the other constraints
  std::vector<const Propagator*> propagators_;  // and the rest
  std::vector<std::vector<std::uint32_t>> constraints_on_;
  std::vector<std::uint32_t> weights_;
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> full_sizes_;

  std::vector<Component> components_;
  std::vector<std::uint32_t> items_;
  std::vector<Word> keys_;

  // For one split. A variable's parent is kNone if nothing binds it.
  std::vector<Var> parents_;
  Var seed_ = kNone;
  std::vector<Word> reached_;  // the clauses that the sweep has joined to the seed
  std::vector<Word> owned_;    // the others that have been met, each with an owner
  std::vector<Var> owners_;
  Stack<Var> stragglers_;
  Stack<Var> swept_;
  Stack<Var> loose_;
  Residual residual_;
  std::vector<Binding> bindings_;
  std::vector<Word> residual_keys_;
  std::vector<std::uint32_t> draft_numbers_;
  std::vector<Draft> drafts_;
  std::uint32_t drafts_in_use_ = 0;
  std::vector<std::uint8_t> key_bytes_;
};

}  // namespace tupelo::counting
