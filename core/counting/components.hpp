// The components into which a problem falls as its variables get values.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "propagation/network.hpp"

namespace tupelo {

// Open variables and the constraints that still bind them, as ascending runs in two stacks.
struct Component {
  std::size_t first_variable;
  std::size_t first_constraint;
  std::uint32_t variables = 0;
  std::uint32_t constraints = 0;
};

class Components {
 public:
  struct Mark {
    std::size_t components;
    std::size_t variables;
    std::size_t constraints;
  };

  // Component 0 is the whole problem.
  explicit Components(const Network& network)
      : network_(network),
        domains_(network.store.domains),
        propagators_(network.constraints()),
        parents_(domains_.count()),
        component_of_(domains_.count()) {
    for (const auto& each : network.propagators()) propagators_[each->id] = each.get();
    for (Var x = 0; x < domains_.count(); ++x) variables_.push_back(x);
    for (ConstraintId c = 0; c < network.constraints(); ++c) constraints_.push_back(c);
    components_.push_back({0, 0, domains_.count(), network.constraints()});
  }

  std::span<const Var> variables(std::size_t component) const {
    return std::span(variables_)
        .subspan(components_[component].first_variable, components_[component].variables);
  }
  std::span<const ConstraintId> constraints(std::size_t component) const {
    return std::span(constraints_)
        .subspan(components_[component].first_constraint, components_[component].constraints);
  }

  Mark mark() const { return {components_.size(), variables_.size(), constraints_.size()}; }
  std::size_t bytes() const { return sizeof(Var) * (variables_.size() + constraints_.size()); }

  void forget_since(Mark mark) {
    components_.resize(mark.components);
    variables_.resize(mark.variables);
    constraints_.resize(mark.constraints);
  }

  // Adds the components that are left of one, smallest first. Returns the work done.
  std::uint64_t split(std::size_t parent) {
    loose_.clear();
    const std::size_t first = components_.size();
    const std::uint64_t work = link(parent);
    for (const auto& [c, x] : binding_) {
      std::size_t& component = component_of_[root(x)];
      if (component == kUnbound) {
        component = components_.size();
        components_.emplace_back();
      }
      ++components_[component].constraints;
    }
    for (const Var x : variables(parent)) {
      component_of_[x] = component_of_[root(x)];
      if (component_of_[x] == kUnbound) {
        loose_.push_back(x);
      } else {
        ++components_[component_of_[x]].variables;
      }
    }
    lay_out(parent, first);
    std::sort(components_.begin() + first, components_.end(), [](const auto& a, const auto& b) {
      return std::pair(a.variables, a.first_variable) < std::pair(b.variables, b.first_variable);
    });
    return work;
  }

  // The variables of the component last split that are fixed, or that nothing binds any more.
  std::span<const Var> loose() const { return loose_; }

 private:
  struct Binding {
    ConstraintId constraint;
    Var open;
  };

  static constexpr std::size_t kUnbound = 0;

  Var root(Var x) {
    while (parents_[x] != x) x = parents_[x] = parents_[parents_[x]];
    return x;
  }

  // Lists the constraints that still bind, and unites the open variables of each.
  std::uint64_t link(std::size_t parent) {
    std::uint64_t work = components_[parent].variables;
    for (const Var x : variables(parent)) {
      parents_[x] = x;
      component_of_[x] = kUnbound;
    }
    binding_.clear();
    for (const ConstraintId c : constraints(parent)) {
      const Propagator* propagator = propagators_[c];
      if (propagator != nullptr && propagator->entailed != 0) continue;
      Var first = kNone;
      // Bit matrices and nogoods, which have no propagator, are exact on their last variable.
      bool binds = propagator != nullptr && !propagator->exact_on_last;
      for (const Var x : network_.scope(c)) {
        if (domains_.fixed(x)) continue;
        binds |= first != kNone;
        if (first == kNone) first = root(x);
        parents_[root(x)] = first;
      }
      work += network_.scope(c).size();
      if (binds && first != kNone) binding_.push_back({c, first});
    }
    return work;
  }

  // A counting sort, so each component keeps its parent's order.
  void lay_out(std::size_t parent, std::size_t first) {
    Mark end = mark();
    for (Component& component : std::span(components_).subspan(first)) {
      const Component sized = std::exchange(component, {end.variables, end.constraints});
      end.variables += sized.variables;
      end.constraints += sized.constraints;
    }
    variables_.resize(end.variables);
    constraints_.resize(end.constraints);
    for (const Var x : variables(parent)) {
      if (component_of_[x] == kUnbound) continue;
      Component& component = components_[component_of_[x]];
      variables_[component.first_variable + component.variables++] = x;
    }
    for (const auto& [c, x] : binding_) {
      Component& component = components_[component_of_[x]];
      constraints_[component.first_constraint + component.constraints++] = c;
    }
  }

  const Network& network_;
  const Domains& domains_;
  std::vector<const Propagator*> propagators_;
  std::vector<Component> components_;
  std::vector<Var> variables_;
  std::vector<ConstraintId> constraints_;
  std::vector<Var> parents_;
  std::vector<std::size_t> component_of_;
  std::vector<Binding> binding_;
  std::vector<Var> loose_;
};

}  // namespace tupelo
