// The filters, as the bindings get them. filters.cpp says where each part of the paper is.
#pragma once

#include <memory>
#include <string_view>

#include "paper/filter.hpp"
#include "propagation/frequency_rules.hpp"

namespace tupelo::paper {

// Returns null if there is no such filter, or it does not suit the problem.
std::unique_ptr<Filter> make_filter(std::string_view name, Csp& csp);

// Removes each value whose assignment the filter refutes. Returns false on a wipe-out.
bool establish_singleton(Csp& csp, Filter& filter);

// A predicate over domains of these sizes, as a rule that GAC-2001 can revise.
std::unique_ptr<Rule> make_predicate_rule(Predicate holds, std::span<const std::uint32_t> sizes);

// A separation as a function of a tuple, for the plain GAC-2001.
std::unique_ptr<Rule> make_plain_separation(Frequencies frequencies, std::int64_t gap,
                                            std::uint32_t wide, std::int64_t wide_gap);

}  // namespace tupelo::paper
