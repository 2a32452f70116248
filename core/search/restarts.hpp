// When to restart, and in which style to make the next run.
//
// Runs grow geometrically: early ones train the weights, and a late one finishes the proof.
// Last conflict finds a small core of trouble sooner, and serves arithmetic well throughout. On
// tables it makes a long refutation up to three times longer, so there it gets only short probes.
#pragma once

#include <algorithm>
#include <cstdint>

namespace tupelo {

class Restarts {
 public:
  explicit Restarts(bool mostly_tables)
      : mostly_tables_(mostly_tables), run_failures_(mostly_tables ? kFirstRun : kFirstShortRun) {
    begin_run();
  }

  bool last_conflict() const { return probe_ || !mostly_tables_; }
  // Whether the search looks able to cover the whole space, and so should aim at a short proof.
  bool refuting() const { return explored_ > kNoticeable && !probe_; }

  // Whether this run is one in which to try other heuristics. Tables seldom need them.
  bool exploring() const {
    if (!mostly_tables_) return !closing_;
    return explored_ <= kNoticeable && probe_ && run_failures_ > kFailuresBeforeExploring;
  }

  void count_failure() { --failures_left_; }
  bool run_is_over() const { return failures_left_ <= 0; }

  void next_run(double explored) {
    probe_ = mostly_tables_ && !probe_;
    // Arithmetic refutes extreme values at once, which says little of the rest.
    closing_ = explored - explored_ > kBrisk * (1 - explored_);
    explored_ = explored;
    if (!probe_) run_failures_ *= mostly_tables_ || closing_ ? kGrowth : kSlowGrowth;
    // Runs that teammates cut short cost nothing, so nothing else keeps this from overflowing.
    run_failures_ = std::min(run_failures_, kLongestRun);
  }

  void begin_run() {
    failures_left_ = static_cast<std::int64_t>(run_failures_ * (probe_ ? kProbeShare : 1));
  }

 private:
  static constexpr double kFirstRun = 50;  // in failures
  static constexpr double kFirstShortRun = 10;
  static constexpr double kLongestRun = 1e15;
  static constexpr double kGrowth = 1.2;
  static constexpr double kSlowGrowth = 1.05;
  static constexpr double kProbeShare = 0.15;
  static constexpr double kFailuresBeforeExploring = 1000;
  static constexpr double kNoticeable = 1e-3;  // a share of the whole space
  static constexpr double kBrisk = 0.02;       // a share of what was left, in one run

  bool mostly_tables_;
  bool probe_ = false;
  bool closing_ = false;
  double explored_ = 0;
  double run_failures_;
  std::int64_t failures_left_ = 0;
};

}  // namespace tupelo
