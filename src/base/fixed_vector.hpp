#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>

namespace nadir {

/// The part of std::vector that a short series needs, with its items inline.
template <class Item, std::size_t Capacity>
class FixedVector {
 public:
  FixedVector() = default;
  FixedVector(std::initializer_list<Item> items) {
    for (const Item& item : items) push_back(item);
  }

  void push_back(const Item& item) { items_.at(size_++) = item; }
  void reserve(std::size_t /*size*/) {}
  void resize(std::size_t size) {
    while (size_ < size) push_back(Item());
    size_ = size;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  Item& operator[](std::size_t i) { return items_[i]; }
  const Item& operator[](std::size_t i) const { return items_[i]; }
  Item* begin() { return items_.data(); }
  Item* end() { return items_.data() + size_; }
  [[nodiscard]] const Item* begin() const { return items_.data(); }
  [[nodiscard]] const Item* end() const { return items_.data() + size_; }

 private:
  std::array<Item, Capacity> items_;
  std::size_t size_ = 0;
};

}  // namespace nadir
