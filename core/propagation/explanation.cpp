#include "propagation/explanation.hpp"

#include <algorithm>

namespace tupelo {

Code Explanation::root_low(Var x) const {
  if (domains.interval(x)) return root_word(x, 0);
  std::uint32_t w = 0;
  while (root_word(x, w) == 0) ++w;
  return w * kWordBits + first_bit(root_word(x, w));
}

Code Explanation::root_high(Var x) const {
  if (domains.interval(x)) return root_word(x, 1);
  std::uint32_t w = width(x) - 1;
  while (root_word(x, w) == 0) --w;
  return w * kWordBits + last_bit(root_word(x, w));
}

Explanation::Time Explanation::last_change(Var x) const {
  Time last = 0;
  for (std::uint32_t w = 0; w < (domains.interval(x) ? 2 : width(x)); ++w) {
    Time t = history_.latest(domains.place(x) + w);
    while (t > time_) t = history_.earlier(t);
    last = std::max(last, t);
  }
  return last;
}

void Explanation::lost_below(Var x, Code a) {
  if (domains.interval(x)) {
    if (a > static_cast<Code>(root_word(x, 0))) losses_.push_back(Loss::below(domains, x, a));
    return;
  }
  a = std::min<Code>(a, domains.capacity(x));
  for (std::uint32_t w = 0; Code{w} * kWordBits < a; ++w) lost(x, w, low_bits(a - w * kWordBits));
}

void Explanation::lost_above(Var x, Code a) {
  if (domains.interval(x)) {
    if (a < static_cast<Code>(root_word(x, 1))) losses_.push_back(Loss::above(domains, x, a));
    return;
  }
  const std::uint32_t kept = std::clamp<Code>(a + 1, 0, domains.capacity(x));
  for (std::uint32_t w = kept / kWordBits; w < width(x); ++w) {
    lost(x, w, w == kept / kWordBits ? ~(bit(kept) - 1) : ~Word{0});
  }
}

void Explanation::whole_domain(Var x) {
  if (domains.interval(x)) return bounds(x);
  for (std::uint32_t w = 0; w < width(x); ++w) lost(x, w, ~word(x, w));
}

}  // namespace tupelo
