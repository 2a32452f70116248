// A stack whose push is a few instructions. The trail pushes at every step, and the compiler will
// not inline std::vector's.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tupelo {

template <class Item>
class Stack {
 public:
  std::size_t size() const { return size_; }
  std::span<const Item> items() const { return {items_.data(), size_}; }
  Item& operator[](std::size_t i) { return items_[i]; }

  void push(const Item& item) {
    if (size_ == room_) [[unlikely]]
      grow();
    items_[size_++] = item;
  }

  void clear() { size_ = 0; }
  const Item& pop() { return items_[--size_]; }

 private:
  void grow();

  std::vector<Item> items_;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
};

template <class Item>
[[gnu::noinline]] void Stack<Item>::grow() {
  items_.resize(room_ += room_ / 8 + 256);  // the vector doubles, but need not touch it all
}

}  // namespace tupelo
