// Many small tables of one arity, which arrive in a few arrays. Python has chosen their kernels.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "tables/relation.hpp"

namespace tupelo {

// solving/tuned/loading.py has the same list.
enum class Kernel : std::uint8_t { kMatrix, kCube, kRows, kNogoods, kShort };

// One relation of a batch. Its rows and its scopes follow those of the one before.
struct BatchEntry {
  std::uint32_t kernel;
  std::uint32_t allowed;
  std::uint32_t rows;
  std::uint32_t scopes;
  std::uint32_t thin;  // see make_allowed_rows
};

// The domain size of each variable of each scope.
std::vector<std::uint32_t> batch_sizes(const Domains& domains, Matrix<Var> scopes);

class Batch {
 public:
  // `sizes` has a line for each scope. Forbidden rows may be given to any kernel: the first
  // three take their complement.
  Batch(std::span<const BatchEntry> entries, Columns cells, Matrix<std::uint32_t> sizes,
        bool explained, Meter& meter);

  // The scopes must have the sizes that the batch was made for.
  void post(Network& network, Matrix<Var> scopes) const;

 private:
  std::uint32_t arity_;
  std::vector<std::unique_ptr<Relation>> relations_;
  std::vector<const Relation*> of_scope_;
};

}  // namespace tupelo
