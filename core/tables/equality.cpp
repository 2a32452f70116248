// The table whose third column says whether the first two are equal. It needs no rows.
//
// Models count such truths, to limit how often two people meet or two lists agree.

#include <algorithm>
#include <memory>
#include <utility>

#include "propagation/explanation.hpp"
#include "tables/relation.hpp"

namespace tupelo {
namespace {

class EqualityTable final : public Propagator {
 public:
  EqualityTable(std::span<const Var> variables, const Equality& equality)
      : Propagator(variables), of_(equality) {
    is_table = true;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    store.meter.checks += kChecks;
    const auto [x, y, truth, if_equal] = of_;
    const Word common = domains.word(x) & domains.word(y);
    if (common == 0) return domains.keep(truth, ~bit(if_equal));
    if (domains.fixed(x) && domains.fixed(y)) return domains.keep(truth, bit(if_equal));
    if (!domains.fixed(truth)) return true;
    if (domains.word(truth) == bit(if_equal)) {
      return domains.keep(x, common) && domains.keep(y, common);
    }
    if (domains.fixed(x)) return domains.keep(y, ~common);
    return !domains.fixed(y) || domains.keep(x, ~common);
  }

  // If they should be equal, each value is lost to one of them. If not, both are fixed.
  bool explain(Explanation& why) override {
    if (why.word(of_.truth) != bit(of_.if_equal)) return false;
    why.lost_value(of_.truth, 1 - of_.if_equal);
    Var x = of_.x;
    Var y = of_.y;
    // What both have lost goes to the smaller, for "x is a and y is not" is a short reason.
    if (count_bits(why.word(y)) < count_bits(why.word(x))) std::swap(x, y);
    const Word by_y = why.word(x) | (~why.word(y) & why.free_values(y) & ~why.free_values(x));
    why.lost(x, 0, ~by_y);
    why.lost(y, 0, by_y);
    return true;
  }

  float live_rows(const Domains& domains) const override {
    const std::uint32_t pairs = domains.size(of_.x) * domains.size(of_.y);
    return std::max(1.0F, static_cast<float>(pairs * domains.size(of_.truth)) / 2);
  }

 private:
  static constexpr std::uint64_t kChecks = 3;

  Equality of_;
};

struct EqualityRows final : Relation {
  explicit EqualityRows(Value value) : if_equal(value) {}

  void post(Network& network, std::span<const Var> scope) const override {
    const Equality equality{scope[0], scope[1], scope[2], if_equal};
    network.add(std::make_unique<EqualityTable>(scope, equality), equality);
  }

  Value if_equal;
};

}  // namespace

std::unique_ptr<Relation> make_equality(Value if_equal) {
  return std::make_unique<EqualityRows>(if_equal);
}

}  // namespace tupelo
