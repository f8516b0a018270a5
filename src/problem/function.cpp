#include "problem/function.hpp"

#include "problem/expression.hpp"

namespace nadir {
namespace {

class OnFace final : public Function {
 public:
  OnFace(Function& whole, std::span<const double> x, std::span<const std::size_t> free)
      : whole_(whole), x_(x.begin(), x.end()), free_(free.begin(), free.end()) {}

  double value(std::span<const double> x) override { return whole_.value(expanded(x)); }
  [[nodiscard]] bool remembers(std::span<const double> x) const override {
    return whole_.remembers(expanded(x));
  }
  [[nodiscard]] double precision() const override { return whole_.precision(); }

 private:
  [[nodiscard]] Vector expanded(std::span<const double> x) const {
    return with_components(x_, free_, x);
  }

  Function& whole_;
  Vector x_;
  std::vector<std::size_t> free_;
};

}  // namespace

std::unique_ptr<Function> Function::on_face(std::span<const double> x,
                                            std::span<const std::size_t> free) {
  return std::make_unique<OnFace>(*this, x, free);
}

}  // namespace nadir
