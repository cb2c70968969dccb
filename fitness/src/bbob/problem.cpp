#include "bbob/functions.hpp"
#include "bbob/parts.hpp"
#include "evoterra/fitness/detail/models.hpp"

namespace evoterra::fitness {
namespace {

struct BbobProblem {
  using Genome = ga::RealVector;

  int number = 1;
  int instance = 1;
  std::size_t length = 10;
  bbob::Function function;

  void prepare() { function = bbob::make_function(number, instance, length); }
  double fitness(const Genome& x) const { return function(x); }
  ga::RealSpace space() const { return {.length = length, .ranges = {{-5, 5}}}; }

  void declare(Settings& settings) {
    settings.add("function", number, between(1, bbob::function_count),
                 "The function's number in the suite");
    settings.add("instance", instance, between(1, 100'000),
                 "Picks the place of the optimum, and the rotations");
    // A rotation's time grows with the cube of the length.
    settings.add("length", length, between(2, 1000), "How many genes a genome has");
  }
};

}  // namespace

void add_bbob(Registry& registry) {
  registry.add_replaceable(roles::problem, "bbob",
                           "One of the 24 noiseless functions of COCO, less its optimum",
                           BbobProblem{});
}

}  // namespace evoterra::fitness
