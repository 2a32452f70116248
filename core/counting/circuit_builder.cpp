// The algebra with which the search by components leaves a circuit behind.

#include <map>
#include <new>
#include <unordered_map>

#include "counting/circuit.hpp"
#include "counting/component_search.hpp"

namespace tupelo {
namespace {

class CircuitBuilder {
 public:
  // A gate's number, or a leaf's with kLeaf added.
  using Result = std::uint32_t;

  // Only the first `width` variables get leaves: they determine the others.
  CircuitBuilder(std::uint32_t width, std::size_t budget) : width_(width), budget_(budget) {
    gate(true, {});
  }

  static bool zero(Result node) { return node == kEmptySum; }
  static std::size_t bytes(Result node) { return sizeof(node); }

  bool matters(const Domains& /*domains*/, Var x) const { return x < width_; }

  Result any(const Domains& domains, Var x) {
    if (domains.fixed(x) || domains.interval(x)) return leaf(x, domains.low(x), domains.high(x));
    runs_.clear();
    for (Value first = domains.min(x); first != kNone;) {
      Value last = first;
      while (domains.holds(x, last + 1)) ++last;
      runs_.push_back(leaf(x, first, last));
      first = domains.next(x, last + 1);
    }
    const auto [known, is_new] = sums_of_runs_.try_emplace(runs_);
    if (is_new) known->second = sum(runs_);
    return known->second;
  }

  Result sum(std::span<const Result> terms) {
    return terms.empty() ? kEmptySum : terms.size() == 1 ? terms[0] : gate(true, terms);
  }

  Result product(std::span<const Result> factors) {
    return factors.size() == 1 ? factors[0] : gate(false, factors);
  }

  // The circuit of `root`, without the gates that only failed branches had a use for.
  Circuit finish(Result root) {
    gate(true, {&root, 1});
    const std::size_t gates = draft_.is_sum.size();
    const auto children = [&](std::size_t g) {
      return std::span(draft_.edges).first(draft_.starts[g + 1]).subspan(draft_.starts[g]);
    };
    std::vector<Circuit::Node> numbers(gates, kNone);
    numbers.back() = 0;
    for (std::size_t g = gates; g-- > 0;) {
      if (numbers[g] == kNone) continue;
      for (const Result child : children(g)) {
        if (child < kLeaf) numbers[child] = 0;
      }
    }
    Circuit circuit;
    circuit.leaves = draft_.leaves;
    for (std::size_t g = 0; g < gates; ++g) {
      if (numbers[g] == kNone) continue;
      numbers[g] = circuit.nodes();
      for (const Result child : children(g)) {
        circuit.edges.push_back(child < kLeaf ? numbers[child] : child - kLeaf);
      }
      circuit.is_sum.push_back(draft_.is_sum[g]);
      circuit.starts.push_back(circuit.edges.size());
    }
    return circuit;
  }

 private:
  static constexpr Result kEmptySum = 0;
  static constexpr Result kLeaf = Result{1} << 31;
  // What a gate takes while a count is made.
  static constexpr std::size_t kGateBytes = sizeof(Natural) + sizeof(Word);

  Result leaf(Var x, Code first, Code last) {
    leaves_.resize(width_);
    const auto [known, is_new] = leaves_[x].try_emplace(first << 32 | last, draft_.leaves.size());
    if (is_new) {
      draft_.leaves.push_back(
          {x, static_cast<std::int32_t>(first), static_cast<std::int32_t>(last)});
    }
    return kLeaf + known->second;
  }

  Result gate(bool sums, std::span<const Result> children) {
    if (sizeof(Result) * draft_.edges.size() + kGateBytes * draft_.nodes() > budget_) {
      throw std::bad_alloc();
    }
    draft_.edges.insert(draft_.edges.end(), children.begin(), children.end());
    draft_.starts.push_back(draft_.edges.size());
    draft_.is_sum.push_back(sums ? 1 : 0);
    return draft_.is_sum.size() - 1;
  }

  std::uint32_t width_;
  std::size_t budget_;
  Circuit draft_;
  std::vector<std::unordered_map<Code, Result>> leaves_;
  std::map<std::vector<Result>, Result> sums_of_runs_;
  std::vector<Result> runs_;
};

}  // namespace

Circuit compile_circuit(Network& network, std::span<const std::uint32_t> ranks, std::uint32_t width,
                        std::size_t budget) {
  ComponentSearch search(network, ranks, budget, CircuitBuilder(width, budget));
  const auto root = search.run(~std::uint64_t{0});
  return root ? search.algebra.finish(*root) : Circuit{};
}

}  // namespace tupelo
