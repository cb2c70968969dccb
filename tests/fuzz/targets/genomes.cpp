// The texts of genomes.

#include <algorithm>
#include <array>
#include <stdexcept>

#include "evoterra/experiments/detail/genome_rows.hpp"
#include "evoterra/ga/mixed.hpp"
#include "evoterra/ga/permutation.hpp"
#include "evoterra/ga/real.hpp"
#include "evoterra/gp/detail/parametric.hpp"
#include "evoterra/gp/text.hpp"
#include "evoterra/nn/text.hpp"
#include "fuzz/harness.hpp"

bool fuzz::program(std::string_view bytes) {
  namespace gp = evoterra::gp;
  static const gp::Primitives primitives = [] {
    gp::Primitives all{gp::standard_functions(),
                       {{"x"}, {"y"}, {"noise", gp::Shape::grid, "myNoise(x,y)"}}};
    for (const gp::Function& function : gp::detail::land_functions())
      all.functions.push_back(function);
    return all;
  }();
  const auto read = unless_refused([&] { return gp::parse(bytes, primitives); });
  if (!read) return false;

  require(gp::subtree(*read, 0).size() == read->size(), "the program is one whole tree");
  require(gp::within(*read, gp::largest_limits), "the program is within the limits");
  require(!gp::to_infix(*read, primitives).empty(), "the program has a formula");
  const gp::Program again = gp::parse(gp::to_text(*read, primitives), primitives);
  require(again == *read && again.hash() == read->hash(), "the program's text reads back");
  return true;
}

bool fuzz::network(std::string_view bytes) {
  namespace nn = evoterra::nn;
  const auto read = unless_refused<std::invalid_argument>([&] { return nn::parse(bytes); });
  if (!read) return false;

  const nn::Network again = nn::parse(nn::text(*read));
  require(again == *read && same_numbers(again.weights, read->weights),
          "the network's text reads back");
  return true;
}

/// A line as `score` takes it, for three real genes.
bool fuzz::genome_row(std::string_view bytes) {
  const evoterra::ga::RealSpace space{.length = 3, .bounded = false};
  const std::string_view line = bytes.substr(0, bytes.find('\n'));
  const bool is_header = evoterra::detail::is_header_row(line);
  const std::optional<std::string> cell = evoterra::detail::only_cell(line);
  auto read = unless_refused([&] { return space.parse(line); });
  if (!read && cell) read = unless_refused([&] { return space.parse(*cell); });
  if (!read) return is_header || cell == "";

  require(read->size() == 3, "it has all its genes");
  require(same_numbers(space.parse(space.text(*read)), *read), "the genome's text reads back");
  return true;
}

bool fuzz::permutation(std::string_view bytes) {
  const evoterra::ga::PermutationSpace space{5};
  const auto read = unless_refused([&] { return space.parse(bytes); });
  if (!read) return false;

  require(std::ranges::is_permutation(*read, std::array{0, 1, 2, 3, 4}), "it is a permutation");
  require(space.parse(space.text(*read)) == *read, "the permutation's text reads back");
  return true;
}

/// The variables on the first line, and a genome after it.
bool fuzz::mixed(std::string_view bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  const auto space = unless_refused([&] { return evoterra::ga::MixedSpace(bytes.substr(0, end)); });
  if (!space) return false;
  require(space->parse(space->text(space->lowest())) == space->lowest(), "its lowest reads back");
  const auto read = unless_refused([&] { return space->parse(bytes.substr(end)); });
  if (!read) return false;

  space->check(*read);
  require(same_numbers(space->parse(space->text(*read)), *read), "the genome's text reads back");
  return true;
}
