#include "counting/graph.hpp"

#include <cmath>

#include "counting/clause_set.hpp"
#include "counting/table_residual.hpp"

namespace tupelo::counting {
namespace {

// A clause or a sum on more variables is a vertex, and so is any other rule on many more.
constexpr std::size_t kWidestClause = 8;
constexpr std::size_t kWidestClique = 64;
constexpr float kBitsOfWideRule = 4;

// A rule that tells all the values of a variable apart counts as so many clauses.
constexpr std::uint32_t kClausesPerRule = 16;

// A value that takes b bits more from the domains than the mildest counts as 1 / (1 + b)^this.
constexpr float kDiscount = 1.0F / 3;

// Each row of a table is a rule if they are so few, and have this share of wildcards.
constexpr std::uint64_t kMostRowsApart = 4096;
constexpr double kLeastShareOfStars = 0.5;

}  // namespace

Graph::Graph(Network& network, const Rules& rules) : variables(network.store.domains.count()) {
  Store& store = network.store;
  const Domains& domains = store.domains;
  for (Var x = 0; x < variables; ++x) add_vertex(std::log2(static_cast<float>(domains.size(x))));
  std::vector<Vertex> scope;
  for (const Clause& clause : rules.clauses) {
    scope.clear();
    for (const Term& term : clause) scope.push_back(term.var);
    add_rule(scope, 1, kWidestClause, 1);
    store.meter.charge(scope.size());
  }
  for (const KeptTable& table : rules.tables) add_table(table, store);
  Residual residual;
  for (const auto& each : network.propagators()) {
    if (each->is_table || each->entailed != 0) continue;
    residual.clear();
    each->describe(store, residual);
    const std::size_t widest = residual.is_summary ? kWidestClause : kWidestClique;
    add_rule(distinct(residual.bound), kClausesPerRule, widest, kBitsOfWideRule);
    store.meter.charge(each->scope.size());
  }
  for (Vertex v = 0; v < vertices(); ++v) merge_parallel_edges(v);
}

// Few combinations have a value that rules out much more than its fellows do, so it adds less than
// a whole value to the ways in which a subtree may be left.
void Graph::discount_values(Network& network, const Rules& rules, std::uint64_t effort) {
  Domains& domains = network.store.domains;
  Meter& meter = network.store.meter;
  const std::uint64_t check_limit = meter.checks + effort;
  ClauseSet clauses(network, pointers_to(rules.clauses));
  if (!clauses.establish()) return;
  std::vector<float> losses;
  for (Var x = 0; x < variables && meter.checks < check_limit; ++x) {
    if (!domains.narrow(x) || domains.fixed(x) || !clauses.occurs(x)) continue;
    losses.clear();
    for (const Value a : Bits(domains.word(x))) {
      const std::size_t before = domains.changes().size();
      clauses.push();
      if (domains.assign(x, a) && clauses.propagate()) {
        float& loss = losses.emplace_back(0);
        for (const Domains::Change& change : domains.changes().subspan(before)) {
          if (domains.interval(change.var)) continue;
          const auto size = static_cast<float>(change.old_size);
          loss += std::log2(size / (size - static_cast<float>(count_bits(change.lost))));
        }
      }
      clauses.pop();
      meter.poll_if_due();
    }
    if (losses.empty()) continue;
    const float least = std::ranges::min(losses);
    float values = 0;
    for (const float loss : losses) values += std::pow(1 + loss - least, -kDiscount);
    bits[x] = std::log2(values);
  }
}

Graph::Vertex Graph::add_vertex(float its_bits) {
  bits.push_back(its_bits);
  edges.emplace_back();
  merged_.push_back(0);
  return vertices() - 1;
}

void Graph::join(Vertex u, Vertex v, std::uint32_t rules) {
  constexpr std::size_t kSlack = 256;
  for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)}) {
    edges[from].push_back({to, rules});
    if (edges[from].size() > 2 * merged_[from] + kSlack) merge_parallel_edges(from);
  }
}

void Graph::add_rule(std::span<const Vertex> scope, std::uint32_t weight, std::size_t widest,
                     float its_bits) {
  const Vertex own = scope.size() > widest ? add_vertex(its_bits) : kNone;
  for (std::size_t i = 0; i < scope.size(); ++i) {
    if (own != kNone) join(own, scope[i], weight);
    for (std::size_t j = 0; j < i && own == kNone; ++j) join(scope[j], scope[i], weight);
  }
}

// Rows that are mostly wildcards are like the terms of a wide clause, each on a few variables.
void Graph::add_table(const KeptTable& table, Store& store) {
  TableResidual residual(table);
  const std::vector<Var>& bound = residual.describe(store).bound;
  store.meter.charge(table.scope.size() * std::min(table.scope.size(), kWidestClique));
  const RowSets* rows = table.rows.get();
  if (bound.size() > kWidestClause && rows != nullptr && rows->has_stars() &&
      count_rows(rows->all()) <= kMostRowsApart) {
    std::vector<std::vector<Vertex>> scopes;
    std::size_t cells = 0;
    for (const auto [index, word] : rows->all()) {
      for (const Row row : Bits(word, index * kWordBits)) {
        std::vector<Vertex>& scope = scopes.emplace_back();
        for (std::uint32_t c = 0; c < rows->arity(); ++c) {
          const Var x = table.scope[c];
          if (rows->mentions(row, c) && !store.domains.fixed(x)) scope.push_back(x);
        }
        cells += scope.size();
        store.meter.charge(rows->arity());
      }
    }
    if (cells <= (1 - kLeastShareOfStars) * scopes.size() * bound.size()) {
      for (const auto& scope : scopes) add_rule(scope, 1, kWidestClause, 1);
      return add_rule(bound, 1, 0, 1);
    }
  }
  add_rule(bound, kClausesPerRule, kWidestClique, kBitsOfWideRule);
}

void Graph::merge_parallel_edges(Vertex v) {
  constexpr std::uint32_t kMostCounted = 1 << 8;
  std::vector<Edge>& own = edges[v];
  std::ranges::sort(own, {}, &Edge::to);
  std::size_t kept = 0;
  for (const Edge edge : own) {
    if (kept > 0 && own[kept - 1].to == edge.to) {
      own[kept - 1].rules = std::min(own[kept - 1].rules + edge.rules, kMostCounted);
    } else {
      own[kept++] = edge;
    }
  }
  own.resize(merged_[v] = kept);
}

}  // namespace tupelo::counting
