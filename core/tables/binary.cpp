// A binary table as two bit matrices, which the network propagates itself (propagation/arcs.hpp).
#include "relations/bit_matrix.hpp"
#include "tables/relation.hpp"

namespace tupelo {
namespace {

class Binary final : public Relation {
 public:
  explicit Binary(Matrix<bool> allowed) : forth_(allowed, false), back_(allowed, true) {}

  void post(Network& network, std::span<const Var> scope) const override {
    network.add_binary(forth_, back_, scope);
  }

 private:
  BitMatrix forth_;
  BitMatrix back_;
};

}  // namespace

std::unique_ptr<Relation> make_binary(Matrix<bool> allowed) {
  return std::make_unique<Binary>(allowed);
}

}  // namespace tupelo
