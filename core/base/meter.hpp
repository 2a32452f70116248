// Counts the work done, and now and then lets the caller look in.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace tupelo {

class Meter {
 public:
  // `poll` stops a run by throwing. The solver is then fit only to be read and destroyed.
  explicit Meter(std::function<void()> poll) : poll_(std::move(poll)) {}

  std::uint64_t nodes = 0;
  std::uint64_t checks = 0;

  // Call between steps; it costs one comparison unless it is time to poll.
  void poll_if_due() {
    if (checks + nodes + uncounted_ >= next_look_) [[unlikely]]
      look_at_clock();
  }

  // Work that takes time but is not a check in the paper's sense.
  void charge(std::uint64_t work) {
    uncounted_ += work;
    poll_if_due();
  }

  // Call after a step that may have taken any time at all, such as a user's function.
  void poll_after_long_step() { charge(kWorkPerLook); }

 private:
  // Reading the clock costs about as much as 20 checks.
  static constexpr std::uint64_t kWorkPerLook = 1 << 12;

  void look_at_clock();

  std::function<void()> poll_;
  std::uint64_t uncounted_ = 0;
  std::uint64_t next_look_ = 0;
  std::int64_t next_poll_ = 0;  // in ticks of the steady clock
};

}  // namespace tupelo
