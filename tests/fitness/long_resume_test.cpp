// The states that CMA-ES and L-SHADE reach only after many generations.
#include <fmt/core.h>

#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

using namespace evoterra;

namespace {

/// Tells of its constraint only by its scores.
struct LimitedSum {
  using Genome = ga::IntegerVector;

  static Score fitness(const Genome& x) {
    return {.fitness = static_cast<double>(x[0] + 2 * x[1] + 3 * x[2]),
            .constraints = {static_cast<double>(7 - x[0] * x[1] - x[2])}};
  }
  static ga::IntegerSpace space() { return {.length = 3, .ranges = {{0, 7}}}; }
};

}  // namespace

TEST_CASE("restarts, line searches and a space that gets used up give the same bits when resumed") {
  Registry registry = builtin_registry();
  registry.add(roles::problem, "limited", "", LimitedSum{});
  const std::string separable = R"({"type": "bbob", "function": 3, "length": 2})";
  const std::string stepped = R"({"type": "bbob", "function": 7, "length": 2})";
  const auto [problem, algorithm] = GENERATE_COPY(table<std::string, std::string>(
      {{stepped, R"({"type": "cma_es", "restarts": "bipop", "restart_gap": 0.01})"},
       {stepped, R"({"type": "cma_es", "restarts": "ipop", "covariance": "diagonal"})"},
       {separable, R"("auto")"},
       {separable, R"("lshade")"},
       {R"("limited")", R"("cma_es")"},
       {R"("limited")", R"("auto")"}}));
  CAPTURE(problem, algorithm);
  const auto model = cases::read(registry, fmt::format(R"({{"problem": {}, "algorithm": {},
      "islands": {{"count": 2, "migration": {{"type": "ring", "interval": 9, "migrants": 2}}}},
      "stop": {{"evaluations": 3000}}}})",
                                                       problem, algorithm));
  const auto bytes_of = [](detail::Search& search, int threads) {
    detail::Writer writer;
    writer.write(cases::finish(search, threads));
    writer.write(search.progress().evaluations);
    return writer.take();
  };
  const std::string expected = bytes_of(*model->search(5), 3);

  auto search = model->search(5);
  while (search->stop_reason().empty()) {
    const std::string saved = search->save().bytes;
    search = model->search(5);
    search->load(saved);
    search->advance(Team(), {});
  }
  CHECK((bytes_of(*search, 1) == expected));
  if (problem == R"("limited")") {
    CHECK(search->stop_reason() == "exhausted");
    CHECK(search->progress().record == 8);  // At 4, 2, 0.
  }
}
