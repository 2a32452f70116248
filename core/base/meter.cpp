#include "base/meter.hpp"

#include <chrono>

namespace tupelo {

void Meter::look_at_clock() {
  using Clock = std::chrono::steady_clock;
  // Often enough to feel instant, and seldom enough that waiting for Python's lock costs little.
  constexpr std::chrono::milliseconds kPollEvery{40};

  next_look_ = checks + nodes + uncounted_ + kWorkPerLook;
  if (Clock::now().time_since_epoch().count() < next_poll_) return;
  poll_();
  next_poll_ = (Clock::now() + kPollEvery).time_since_epoch().count();
}

}  // namespace tupelo
