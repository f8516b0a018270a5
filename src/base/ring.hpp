#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

namespace nadir {

/// The last `Capacity` items of a sequence, oldest first. Pushing never allocates.
template <class Item, std::size_t Capacity>
class Ring {
 public:
  static constexpr std::size_t capacity = Capacity;

  Ring() {}  // NOLINT(modernize-use-equals-default): a defaulted one may zero the whole array

  Item& push(const Item& item) { return items_[pushed_++ % Capacity] = item; }
  void clear() { pushed_ = 0; }
  [[nodiscard]] std::size_t size() const { return std::min(pushed_, Capacity); }
  Item& operator[](std::size_t i) { return items_[(pushed_ - size() + i) % Capacity]; }
  const Item& operator[](std::size_t i) const { return items_[(pushed_ - size() + i) % Capacity]; }
  /// The item pushed `age` pushes before the newest.
  [[nodiscard]] const Item& back(std::size_t age = 0) const {
    return items_[(pushed_ - 1 - age) % Capacity];
  }

  [[nodiscard]] std::vector<Item> oldest_first() const {
    std::vector<Item> ordered;
    for (std::size_t age = size(); age-- > 0;) ordered.push_back(back(age));
    return ordered;
  }

  /// Iteration is in storage order, for searches that do not care about age.
  Item* begin() { return items_.data(); }
  Item* end() { return items_.data() + size(); }
  [[nodiscard]] const Item* begin() const { return items_.data(); }
  [[nodiscard]] const Item* end() const { return items_.data() + size(); }

 private:
  std::array<Item, Capacity> items_;
  std::size_t pushed_ = 0;
};

}  // namespace nadir
