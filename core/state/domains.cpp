#include "state/domains.hpp"

#include <new>

namespace tupelo {

template class Stack<Domains::Change>;

Domains::Domains(std::span<const std::uint32_t> sizes)
    : queue(sizes.size()),
      capacities_(sizes.begin(), sizes.end()),
      sizes_(capacities_),
      places_(sizes.size()),
      changed_at_(sizes.size(), clock_) {
  // Narrow variable x lives in word x, so the commonest access needs no look-up.
  std::size_t end = count();
  for (Var x = 0; x < count(); ++x) {
    places_[x] = narrow(x) ? x : end;
    if (!narrow(x)) end += interval(x) ? kIntervalWords : words_for(sizes[x]);
  }
  if (end >= kNone) throw std::bad_alloc();
  words_.resize(end + 1);  // a test of the value just past a domain stays inside the array
  for (Var x = 0; x < count(); ++x) {
    if (!narrow(x)) words_[x] = ~Word{0};  // unused, and so a word that never changes
    if (interval(x)) {
      sizes_[x] = 1;
    } else {
      fill_bits(&words_[places_[x]], sizes[x]);
    }
    queue.add(x);
  }
}

Domains::~Domains() = default;

}  // namespace tupelo
