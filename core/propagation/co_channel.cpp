// The co-channel constraint of section 6.3.2: the frequencies are not all equal.

#include <utility>
#include <vector>

#include "propagation/frequency_rules.hpp"

namespace tupelo {
namespace {

class CoChannel final : public Rule {
 public:
  explicit CoChannel(Frequencies frequencies) : frequencies_(std::move(frequencies)) {}

  // A value lacks support only if all the other variables are fixed to its frequency.
  bool revise(Store& store, const View& view, std::uint32_t position) override {
    const std::int64_t* common = nullptr;
    for (std::uint32_t i = 0; i < view.arity(); ++i) {
      if (i == position) continue;
      ++store.meter.checks;
      const Value a = view.next(i, 0);
      if (view.next(i, a + 1) != kNone) return true;
      if (common != nullptr && *common != frequencies_[i][a]) return true;
      common = &frequencies_[i][a];
    }
    if (common == nullptr) return false;
    const std::vector<std::int64_t>& own = frequencies_[position];
    const auto same = std::ranges::find(own, *common);
    return same == own.end() || store.domains.remove(view.var(position), same - own.begin());
  }

 private:
  Frequencies frequencies_;
};

}  // namespace

std::unique_ptr<Rule> make_co_channel(Frequencies frequencies) {
  return std::make_unique<CoChannel>(std::move(frequencies));
}

}  // namespace tupelo
