#include "state/store.hpp"

#include <utility>

namespace tupelo {

template <class Item>
void Scratch<Item>::grow(std::size_t items) {
  items_.resize(items);
}

template class Scratch<Block>;
template class Scratch<std::uint32_t>;

Store::Store(std::span<const std::uint32_t> sizes, std::function<void()> poll)
    : domains(sizes), integers(domains), meter(std::move(poll)) {}

Store::~Store() = default;

void Store::push() {
  marks_.push_back(domains.mark());
  trail.push();
}

void Store::pop() {
  trail.pop();
  domains.undo_to(marks_.back());
  marks_.pop_back();
}

}  // namespace tupelo
