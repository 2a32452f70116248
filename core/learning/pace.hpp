// When the learner restarts, changes its phases and reduces its clauses, in conflicts.
//
// Runs follow Luby's sequence. The other two come at growing intervals.
#pragma once

#include <cmath>
#include <cstdint>

namespace tupelo {

class Pace {
 public:
  std::uint64_t conflicts() const { return conflicts_; }
  void on_conflict() { ++conflicts_; }

  bool restart_due() const { return conflicts_ >= next_restart_; }
  void on_restart() {
    const bool ends = (round_ & -round_) == luby_;  // Knuth's reluctant doubling
    round_ += ends ? 1 : 0;
    luby_ = ends ? 1 : 2 * luby_;
    next_restart_ = conflicts_ + kShortestRun * luby_;
  }

  bool rephasing_due() const { return conflicts_ >= next_rephasing_; }
  void on_rephasing() { next_rephasing_ = conflicts_ + kRephasing * ++rephasings_; }

  bool reduction_due() const { return conflicts_ >= next_reduction_; }
  void on_reduction() { next_reduction_ = conflicts_ + kReduction * std::sqrt(++reductions_); }

 private:
  static constexpr std::uint64_t kShortestRun = 100;
  static constexpr std::uint64_t kRephasing = 300;
  static constexpr std::uint64_t kReduction = 1000;

  std::uint64_t conflicts_ = 0;
  std::uint64_t next_restart_ = kShortestRun;
  std::uint64_t next_rephasing_ = kRephasing;
  std::uint64_t next_reduction_ = kReduction;
  std::uint64_t rephasings_ = 0;
  std::uint64_t reductions_ = 0;
  std::uint64_t round_ = 1;
  std::uint64_t luby_ = 1;
};

}  // namespace tupelo
