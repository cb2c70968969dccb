#include "command/genome_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "evoterra/gp/text.hpp"
#include "evoterra/io/detail/json_text.hpp"

namespace evoterra::fitness {

std::string genome_json(const AnySpace& /*space*/, const ga::RealVector& genes) {
  return ga::RealSpace::text(genes);
}

std::string genome_json(const AnySpace& /*space*/, const ga::BitString& bits) {
  return fmt::format("[{:d}]", fmt::join(bits, ","));
}

std::string genome_json(const AnySpace& /*space*/, const ga::IntegerVector& genes) {
  return ga::IntegerSpace::text(genes);
}

std::string genome_json(const AnySpace& space, const ga::MixedVector& values) {
  return std::get<ga::MixedSpace>(space).text(values);
}

std::string genome_json(const AnySpace& space, const gp::Program& program) {
  const gp::Primitives& primitives = *std::get<gp::Space>(space).primitives;
  return fmt::format(R"({{"text":{},"formula":{}}})",
                     evoterra::detail::json_string(gp::to_text(program, primitives)),
                     evoterra::detail::json_string(gp::to_infix(program, primitives)));
}

}  // namespace evoterra::fitness
