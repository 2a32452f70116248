#include "arithmetic/relaxations.hpp"

#include <algorithm>
#include <utility>

namespace tupelo {
namespace {

// Lists and all-differents take many cases, so only their first few variables get any.
constexpr std::size_t kMostCased = 8;

// sign * (x - y) <= gap
Inequality difference_at_most(Var x, Var y, Integer gap, Integer sign = 1) {
  return {{{x, sign}, {y, -sign}}, gap};
}

std::vector<Inequality> difference_is(Var x, Var y, Integer gap) {
  return {difference_at_most(x, y, gap), difference_at_most(y, x, -gap)};
}

Cases difference_is_not(Var x, Var y, Integer gap) {
  return {{difference_at_most(x, y, gap - 1)}, {difference_at_most(y, x, -gap - 1)}};
}

// sign * sum <= bound, with each literal at the truth that makes the left side least.
Inequality sum_at_most(const Sum& sum, Integer sign, Integer bound, const Domains& domains,
                       std::vector<Ground>& grounds) {
  Inequality inequality{{}, bound};
  for (const auto& [weight, x] : sum.variables) inequality.terms.emplace_back(x, sign * weight);
  for (const auto& [weight, literal] : sum.literals) {
    const bool counts = sign > 0 ? literal.certain(domains) : literal.possible(domains);
    if (counts) inequality.bound -= LongInteger{sign} * weight;
    if (counts == (sign > 0)) grounds.push_back({literal.var, Ground::kWhole});
  }
  return inequality;
}

// Whether the bounds alone see to it.
bool goes_without_saying(const Inequality& inequality, const Integers& integers) {
  LongInteger most = 0;
  for (const auto& [x, weight] : inequality.terms) {
    most += LongInteger{weight} * (weight > 0 ? integers.max(x) : integers.min(x));
  }
  return most <= inequality.bound;
}

}  // namespace

Relaxation relax_linear(Sum sum, Integer lower, Integer upper, bool differs,
                        std::optional<Literal> condition) {
  return [=, sum = std::move(sum)](const Store& store, Premises& premises) {
    if (condition && !condition->certain(store.domains)) return;
    std::vector<Ground> given;
    if (condition) given.push_back({condition->var, Ground::kWhole});
    if (differs) {
      Inequality less = sum_at_most(sum, 1, lower - 1, store.domains, given);
      Inequality greater = sum_at_most(sum, -1, -lower - 1, store.domains, given);
      return premises.add({{std::move(less)}, {std::move(greater)}}, given);
    }
    for (const auto& [sign, bound] : {std::pair(1, upper), std::pair(-1, -lower)}) {
      std::vector<Ground> grounds = given;
      Inequality side = sum_at_most(sum, sign, bound, store.domains, grounds);
      if (!goes_without_saying(side, store.integers)) premises.add({{std::move(side)}}, grounds);
    }
  };
}

Relaxation relax_comparison(Var x, Var y, Integer gap, bool equal, Literal truth) {
  return [=](const Store& store, Premises& premises) {
    const std::vector<Ground> grounds{{truth.var, Ground::kWhole}};
    if (truth.certain(store.domains)) {
      premises.add({equal ? difference_is(x, y, gap) : std::vector{difference_at_most(x, y, gap)}},
                   grounds);
    } else if (!truth.possible(store.domains)) {
      premises.add(
          equal ? difference_is_not(x, y, gap) : Cases{{difference_at_most(y, x, -gap - 1)}},
          grounds);
    }
  };
}

// McCormick's envelope: with a and b ends of x and y, the sign of (x - a)(y - b) is known.
Relaxation relax_product(Var x, Var y, Var z) {
  return [=](const Store& store, Premises& premises) {
    for (const Ground::Part of_x : {Ground::kLow, Ground::kHigh}) {
      for (const Ground::Part of_y : {Ground::kLow, Ground::kHigh}) {
        const Integer a = of_x == Ground::kLow ? store.integers.min(x) : store.integers.max(x);
        const Integer b = of_y == Ground::kLow ? store.integers.min(y) : store.integers.max(y);
        const Integer sign = of_x == of_y ? 1 : -1;
        const Inequality side{{{x, sign * b}, {y, sign * a}, {z, -sign}},
                              LongInteger{sign} * a * b};
        premises.add({{side}}, {{x, of_x}, {y, of_y}});
      }
    }
  };
}

Relaxation relax_maximum(std::vector<Var> items, Var result, Integer sign) {
  return [=, items = std::move(items)](const Store& /*store*/, Premises& premises) {
    Cases greatest;
    for (const Var x : items) {
      premises.add({{difference_at_most(x, result, 0, sign)}});
      greatest.push_back({difference_at_most(result, x, 0, sign)});
    }
    premises.add(std::move(greatest));
  };
}

Relaxation relax_element(Var index, std::vector<Var> items, Var result) {
  return [=, items = std::move(items)](const Store& store, Premises& premises) {
    Cases picked;
    for_each_bit(store.domains.words(index),
                 [&](Value i) { picked.push_back(difference_is(items[i], result, 0)); });
    premises.add(std::move(picked), {{index, Ground::kWhole}});
  };
}

Relaxation relax_all_different(std::vector<Var> variables) {
  variables.resize(std::min(variables.size(), kMostCased));
  return [variables = std::move(variables)](const Store& /*store*/, Premises& premises) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        premises.add(difference_is_not(variables[i], variables[j], 0));
      }
    }
  };
}

// The first list is the less at some place, and they are equal before it.
Relaxation relax_lex(std::vector<Var> cells, bool strict) {
  return [=, cells = std::move(cells)](const Store& /*store*/, Premises& premises) {
    const std::size_t length = cells.size() / 2;
    Cases ordered;
    std::vector<Inequality> equal_so_far;
    for (std::size_t i = 0; i < std::min(length, kMostCased); ++i) {
      ordered.push_back(equal_so_far);
      ordered.back().push_back(difference_at_most(cells[i], cells[length + i], -1));
      for (Inequality& each : difference_is(cells[i], cells[length + i], 0)) {
        equal_so_far.push_back(std::move(each));
      }
    }
    if (!strict || length > kMostCased) ordered.push_back(std::move(equal_so_far));
    premises.add(std::move(ordered));
  };
}

}  // namespace tupelo
