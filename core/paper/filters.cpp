// The algorithms of Samaras and Stergiou (JAIR 24, 2005), by section:
//
//   2.1.1  GAC-2001 and AC-2001       gac2001.hpp, intension.cpp; ac2001.hpp, plain_ac2001.hpp
//   2.1.2  piecewise decompositions   ../base/piecewise.hpp
//   2.2    the three encodings        csp.hpp
//   3.1    HAC, Figure 3              constraint_filter.hpp (lines 1 to 14), hac.hpp (15 to 26)
//   3.2    nFC, hFC and MAC           look_ahead.hpp, backtracking.cpp
//   4.1    PW-AC, Figure 4            pw_ac.hpp
//   5.1    singleton consistency      singleton.cpp
//   5.2    dFC                        double_fc.hpp
//   6.3.2  MAC-hybrid, frequencies    hybrid.hpp, ../propagation/frequency_rules.hpp
//
// The names below are those of solving/paper/algorithms.py.
#include "paper/filters.hpp"

#include <algorithm>

#include "paper/ac2001.hpp"
#include "paper/double_fc.hpp"
#include "paper/gac2001.hpp"
#include "paper/hac.hpp"
#include "paper/hybrid.hpp"
#include "paper/plain_ac2001.hpp"
#include "paper/pw_ac.hpp"

namespace tupelo::paper {

std::unique_ptr<Filter> make_filter(std::string_view name, Csp& csp) {
  const bool encoded = std::ranges::all_of(
      csp.constraints, [](const Constraint& each) { return each.dual != kNone; });
  if (name == "GAC-2001") return std::make_unique<Gac2001>(csp);
  if (name == "HAC" && encoded) return std::make_unique<Hac>(csp);
  if (name == "AC-2001" && csp.plain) return std::make_unique<PlainAc2001>(csp);
  if (std::ranges::any_of(csp.arcs, [](const Arc& arc) { return arc.groups == nullptr; }))
    return nullptr;
  if (name == "AC-2001") return std::make_unique<Ac2001>(csp);
  if (name == "PW-AC") return std::make_unique<PwAc>(csp);
  if (name == "hybrid") return std::make_unique<Hybrid>(csp);
  if (name == "partial PW-AC" && encoded) return std::make_unique<DoubleFc>(csp);
  return nullptr;
}

}  // namespace tupelo::paper
