// z = x * y, on bounds.

#include <algorithm>

#include "arithmetic/arithmetic.hpp"

namespace tupelo {
namespace {

class Product final : public Propagator {
 public:
  Product(Var x, Var y, Var z) : Propagator(distinct({x, y, z})), x_(x), y_(y), z_(z) {
    idempotent = false;
  }

  bool propagate(Store& store) override {
    Integers& integers = store.integers;
    ++store.meter.checks;
    const auto [low, high] =
        std::minmax({integers.min(x_) * integers.min(y_), integers.min(x_) * integers.max(y_),
                     integers.max(x_) * integers.min(y_), integers.max(x_) * integers.max(y_)});
    return integers.between(z_, low, high) && divide(integers, x_, y_) && divide(integers, y_, x_);
  }

 private:
  bool divide(Integers& integers, Var factor, Var other) const {
    const Integer low = integers.min(z_);
    const Integer high = integers.max(z_);
    if ((low > 0 || high < 0) && !integers.remove(other, 0)) return false;
    const Integer least = integers.min(other);
    const Integer most = integers.max(other);
    if (least <= 0 && most >= 0) return true;
    return integers.between(factor,
                            std::min({ceil_div(low, least), ceil_div(low, most),
                                      ceil_div(high, least), ceil_div(high, most)}),
                            std::max({floor_div(low, least), floor_div(low, most),
                                      floor_div(high, least), floor_div(high, most)}));
  }

  Var x_;
  Var y_;
  Var z_;
};

}  // namespace

std::unique_ptr<Propagator> make_product(Var x, Var y, Var z) {
  return std::make_unique<Product>(x, y, z);
}

}  // namespace tupelo
