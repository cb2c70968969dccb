// Genomes on their way to Python, and from it. _genomes.py is the other side.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "arrays.hpp"
#include "evoterra/fitness/detail/models.hpp"

namespace evoterra::python {

/// A program that Python holds.
struct HeldProgram {
  gp::Program program;
  std::shared_ptr<const gp::Primitives> primitives;
};

/// Copies of some genomes of one space.
class Genomes {
 public:
  Genomes(const AnySpace& space, std::size_t expected_count);

  /// Height maps, one after the other.
  Genomes(std::vector<double> heights, std::size_t rows, std::size_t columns);

  template <class Genome>
  void add(const Genome& genome) {
    genes_.insert(genes_.end(), genome.begin(), genome.end());
    ++count_;
  }
  void add(const gp::Program& program) { programs_.push_back(program); }

  /// A new array with a row for each, or a list of programs. Bits are wide, so that sums of them
  /// are right.
  py::object all() const;

  /// The same for a single one.
  py::object only() const;

 private:
  py::object array(const std::vector<std::size_t>& shape) const;

  std::size_t count_ = 0;
  std::vector<std::size_t> shape_;  ///< Of one genome.
  bool are_whole_ = false;
  std::vector<double> genes_;
  std::vector<gp::Program> programs_;
  std::shared_ptr<const gp::Primitives> primitives_;
};

/// The JSON that `Space` in _genomes.py is made of.
std::string description_of(const AnySpace& space);

/// From an array with a row for each, or a list of programs' texts. Throws InputError for one that
/// does not belong to the space, but a program may be beyond its limits.
template <class Space>
std::vector<typename Space::Genome> genomes_from(const Space& space, py::handle given) {
  std::vector<typename Space::Genome> genomes;
  if constexpr (std::is_same_v<Space, gp::Space>) {
    for (const py::handle text : given) genomes.push_back(space.parse(text.cast<std::string>()));
  } else {
    const auto rows = given.cast<Array>();
    genomes.resize(static_cast<std::size_t>(rows.shape(0)));
    const auto length = static_cast<std::size_t>(rows.shape(1));
    for (std::size_t i = 0; i < genomes.size(); ++i) {
      if constexpr (std::is_same_v<Space, ga::MixedSpace>) genomes[i] = space.lowest();
      genomes[i].assign(rows.data() + i * length, rows.data() + (i + 1) * length);
      space.check(genomes[i]);
    }
  }
  return genomes;
}

}  // namespace evoterra::python
