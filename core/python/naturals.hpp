// A count of any size as a Python integer.
#pragma once

#include <string>

#include "base/natural.hpp"
#include "python/arrays.hpp"

namespace tupelo::python {

// In hexadecimal, which Python reads at any length.
inline nb::object to_python(Digits number) {
  std::string digits = "0";
  for (std::size_t i = number.size(); i-- > 0;) {
    for (int shift = 60; shift >= 0; shift -= 4) {
      digits.push_back("0123456789abcdef"[(number[i] >> shift) & 15]);
    }
  }
  PyObject* converted = PyLong_FromString(digits.c_str(), nullptr, 16);
  if (converted == nullptr) throw nb::python_error();
  return nb::steal(converted);
}

}  // namespace tupelo::python
