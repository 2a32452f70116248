// Fourier-Motzkin elimination, with each sum rounded as in the Omega test (Pugh, 1991).
//
// To eliminate x, every inequality that bounds it from above is added to every one that bounds it
// from below, scaled so that x cancels. Whatever is derived is true, so any may be left out.
//
// The variables' own bounds are inequalities too, and can double the rows at every step. So a
// first, hasty attempt uses a bound only where nothing else would cancel its variable.

#include "propagation/elimination.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>
#include <unordered_map>

namespace tupelo {
namespace {

using Core = std::vector<std::uint32_t>;

// An inequality, and the position of the premise that it comes from.
using Given = std::pair<const Inequality*, std::uint32_t>;

class Elimination {
 public:
  Elimination(bool hasty, std::int64_t& budget, Meter& meter)
      : hasty_(hasty), budget_(budget), meter_(meter) {}

  bool skipped = false;  // whether haste has left anything out

  std::optional<Core> refute(std::span<const Given> given) {
    for (const auto& [inequality, premise] : given) {
      if (spent()) return std::nullopt;
      sum_.assign(inequality->terms.begin(), inequality->terms.end());
      if (!add(inequality->bound, premise, kNone)) return core();
    }
    for (const auto& [x, uses] : uses_) agenda_.emplace(uses.rank(), x);
    started_ = true;
    while (!agenda_.empty() && !spent()) {
      const auto [rank, x] = agenda_.top();
      agenda_.pop();
      if (rank == uses_[x].rank() && !eliminate(x)) return core();
    }
    return std::nullopt;
  }

 private:
  using Terms = std::vector<std::pair<Var, Integer>>;
  using Rank = std::pair<bool, std::int64_t>;

  // Within these, two rows can be scaled and added without overflow.
  static constexpr LongInteger kLargestWeight = LongInteger{1} << 50;
  static constexpr LongInteger kLargestBound = LongInteger{1} << 74;
  // This keeps the memory to about 200 MB.
  static constexpr std::size_t kMostTerms = 1 << 21;
  // A term is sorted, looked up and stored, which takes as long as so many checks.
  static constexpr std::uint64_t kChecksPerStep = 16;

  // The sum of two earlier rows or, if `second` is kNone, a part of the premise `first`.
  struct Row {
    const Terms* terms;
    LongInteger bound;
    std::uint32_t first;
    std::uint32_t second;
    bool live;
  };

  // The rows of a variable, its bounds, and how many of its live longer rows are of each kind.
  struct Uses {
    std::vector<std::uint32_t> rows;
    LongInteger low = -kLargestBound;
    LongInteger high = kLargestBound;
    std::int64_t above = 0;
    std::int64_t below = 0;
    std::int64_t scaled = 0;

    // Weights of 1 go first, as they lose nothing of the integers. Then the fewest new rows do.
    Rank rank() const { return {scaled > 0, above * below}; }
  };

  bool spent() const { return budget_ <= 0 || stored_ > kMostTerms; }

  bool is_bound(std::uint32_t r) const { return rows_[r].terms->size() == 1; }

  // Returns false at a contradiction.
  bool eliminate(Var x) {
    std::vector<std::pair<std::uint32_t, Integer>> above;
    std::vector<std::pair<std::uint32_t, Integer>> below;
    const bool sparing = hasty_ && uses_[x].above > 0 && uses_[x].below > 0;
    for (const std::uint32_t r : std::exchange(uses_[x].rows, {})) {
      if (!rows_[r].live) continue;
      const Integer weight =
          std::ranges::find(*rows_[r].terms, x, &Terms::value_type::first)->second;
      (weight > 0 ? above : below).emplace_back(r, std::abs(weight));
      set_live(r, false);
    }
    for (const auto& [r, a] : above) {
      for (const auto& [s, b] : below) {
        if (spent()) return true;
        if (sparing && is_bound(r) != is_bound(s)) {
          skipped = true;
          continue;
        }
        const Integer common = std::gcd(a, b);
        sum_.clear();
        const LongInteger bound = append(r, b / common) + append(s, a / common);
        if (!add(bound, r, s)) return false;
      }
    }
    return true;
  }

  LongInteger append(std::uint32_t r, LongInteger factor) {
    for (const auto& [x, weight] : *rows_[r].terms) sum_.emplace_back(x, factor * weight);
    return factor * rows_[r].bound;
  }

  // Makes a row of `sum_`, unless one as tight is known. Returns false if it says 0 <= -1.
  bool add(LongInteger bound, std::uint32_t first, std::uint32_t second) {
    budget_ -= std::ssize(sum_) + 1;
    meter_.checks += kChecksPerStep * (sum_.size() + 1);
    meter_.poll_if_due();
    std::optional<Terms> terms = merged();
    if (!terms) return true;
    if (terms->empty()) {
      if (bound < 0) rows_.push_back({nullptr, bound, first, second, false});
      return bound >= 0;
    }
    Integer divisor = 0;
    for (const auto& [_, weight] : *terms) divisor = std::gcd(divisor, weight);
    for (auto& [_, weight] : *terms) weight /= divisor;
    bound = bound / divisor - (bound % divisor < 0 ? 1 : 0);
    if (bound > kLargestBound || bound < -kLargestBound || follows_from_bounds(*terms, bound))
      return true;

    const std::uint32_t r = rows_.size();
    const auto [place, fresh] = tightest_.try_emplace(std::move(*terms), r);
    if (!fresh && rows_[place->second].bound <= bound) return true;
    if (!fresh) set_live(std::exchange(place->second, r), false);
    rows_.push_back({&place->first, bound, first, second, false});
    set_live(r, true);
    stored_ += place->first.size();
    return true;
  }

  bool follows_from_bounds(const Terms& terms, LongInteger bound) {
    for (const auto& [x, weight] : terms) {
      const LongInteger end = weight > 0 ? uses_[x].high : uses_[x].low;
      if (end == kLargestBound || end == -kLargestBound) return false;
      if (__builtin_sub_overflow(bound, weight * end, &bound)) return false;
    }
    return bound >= 0;
  }

  // `sum_` with each variable once and in order, unless a weight is too large.
  std::optional<Terms> merged() {
    std::ranges::sort(sum_);
    Terms terms;
    for (std::size_t i = 0; i < sum_.size();) {
      const Var x = sum_[i].first;
      LongInteger weight = 0;
      for (; i < sum_.size() && sum_[i].first == x; ++i) weight += sum_[i].second;
      if (weight > kLargestWeight || weight < -kLargestWeight) return std::nullopt;
      if (weight != 0) terms.emplace_back(x, static_cast<Integer>(weight));
    }
    return terms;
  }

  void set_live(std::uint32_t r, bool live) {
    rows_[r].live = live;
    const int change = live ? 1 : -1;
    for (const auto& [x, weight] : *rows_[r].terms) {
      Uses& uses = uses_[x];
      if (live) uses.rows.push_back(r);
      if (is_bound(r)) {
        if (live) (weight > 0 ? uses.high : uses.low) = weight * rows_[r].bound;
        return;
      }
      (weight > 0 ? uses.above : uses.below) += change;
      if (std::abs(weight) > 1) uses.scaled += change;
      if (started_) agenda_.emplace(uses.rank(), x);
    }
  }

  // The premises from which the last row comes.
  Core core() const {
    Core premises;
    std::vector<bool> used(rows_.size());
    used.back() = true;
    for (std::size_t r = rows_.size(); r-- > 0;) {
      if (!used[r]) continue;
      if (rows_[r].second == kNone) {
        premises.push_back(rows_[r].first);
      } else {
        used[rows_[r].first] = used[rows_[r].second] = true;
      }
    }
    return premises;
  }

  using Entry = std::pair<Rank, Var>;

  bool hasty_;
  std::int64_t& budget_;
  Meter& meter_;
  std::vector<Row> rows_;
  std::map<Terms, std::uint32_t> tightest_;
  std::unordered_map<Var, Uses> uses_;
  // An entry whose rank is out of date has a newer one.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> agenda_;
  std::vector<std::pair<Var, LongInteger>> sum_;
  std::size_t stored_ = 0;
  bool started_ = false;
};

// Takes the premises that have several cases one at a time, and refutes each case in turn.
class CaseAnalysis {
 public:
  CaseAnalysis(std::span<const Cases> premises, std::int64_t& budget, Meter& meter)
      : premises_(premises), budget_(budget), meter_(meter) {
    for (std::uint32_t p = 0; p < premises.size(); ++p) {
      if (premises[p].size() == 1) {
        assume(premises[p].front(), p);
      } else if (splits_.size() < kMostSplits) {
        splits_.push_back(p);
      }
    }
  }

  std::optional<Core> refute(std::size_t depth) {
    std::optional<Core> found = eliminate();
    if (found || depth == splits_.size() || budget_ <= 0) return found;
    const std::uint32_t p = splits_[depth];
    const std::size_t before = given_.size();
    Core core{p};
    for (const std::vector<Inequality>& one_case : premises_[p]) {
      assume(one_case, p);
      found = refute(depth + 1);
      given_.resize(before);
      // A refutation that does not need this case serves for the others too.
      if (!found || std::ranges::count(*found, p) == 0) return found;
      core.insert(core.end(), found->begin(), found->end());
    }
    std::ranges::sort(core);
    core.erase(std::ranges::unique(core).begin(), core.end());
    return core;
  }

 private:
  // Each takes a call frame.
  static constexpr std::size_t kMostSplits = 64;

  std::optional<Core> eliminate() {
    Elimination hasty(true, budget_, meter_);
    std::optional<Core> found = hasty.refute(given_);
    return found || !hasty.skipped ? found : Elimination(false, budget_, meter_).refute(given_);
  }

  void assume(const std::vector<Inequality>& inequalities, std::uint32_t p) {
    for (const Inequality& each : inequalities) given_.emplace_back(&each, p);
  }

  std::span<const Cases> premises_;
  std::int64_t& budget_;
  Meter& meter_;
  std::vector<Given> given_;
  std::vector<std::uint32_t> splits_;
};

}  // namespace

std::optional<std::vector<std::uint32_t>> refute(std::span<const Cases> premises,
                                                 std::int64_t& budget, Meter& meter) {
  return CaseAnalysis(premises, budget, meter).refute(0);
}

}  // namespace tupelo
