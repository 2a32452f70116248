// A first order of the vertices, by greedy elimination.
#pragma once

#include "base/random.hpp"
#include "counting/graph.hpp"

namespace tupelo::counting {

// Eliminating a vertex joins its neighbours in pairs. This takes each time the one that adds the
// least, and returns the vertices from the last to the first.
std::vector<Graph::Vertex> min_fill_order(const Graph& graph, Random& random, Meter& meter);

}  // namespace tupelo::counting
