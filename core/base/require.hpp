// How the core refuses a wrong argument. Python sees a ValueError.
#pragma once

#include <stdexcept>

namespace tupelo {

inline void require(bool condition, const char* complaint) {
  if (!condition) throw std::invalid_argument(complaint);
}

}  // namespace tupelo
