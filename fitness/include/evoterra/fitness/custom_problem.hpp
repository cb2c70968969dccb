// Makes a whole problem of a fitness function.
#pragma once

#include <string_view>
#include <utility>

#include "evoterra/fitness/context.hpp"
#include "evoterra/fitness/detail/custom_problem.hpp"

namespace evoterra {

/// Offers `problem` to experiment files, with the keys `genome`, `parameters`, `noisy`, `files` and
/// `maximize`. It scores genomes, from many threads at once, by one of
///
///     double fitness(const Genome&) const;                   // or returning a Score
///     double fitness(const Genome&, const Context&) const;   // likewise
///     void score(Batch<Genome>&) const;
///
/// Its `Genome` is std::vector<double>, ga::BitString, ga::IntegerVector (for integers and
/// permutations), ga::MixedVector or gp::Program. If it names none, it must take the first two.
/// `using Spaces = std::variant<...>`, with some of AnySpace's, says exactly which it takes. With a
/// `space()` (see framework/plugin.hpp) the genome may be any, and there is no key `genome`.
///
/// It may have the other optional members that are listed there, but for `text` and `parse`. Its
/// `maximize`, `noisy` and `sampling` give the defaults of the keys. These are called for each
/// case, before any work:
///
///     void configure(const Parameters&);   // or (parameters, files), with absolute paths
///     void use_space(const Space&);        // The one that the key `genome` describes.
template <class P>
void add_problem(Registry& registry, std::string_view name, std::string_view help, P problem) {
  registry.add(roles::problem, name, help, [prototype = std::move(problem)](Settings& settings) {
    return detail::read_custom_problem(std::make_shared<P>(prototype), settings);
  });
}

}  // namespace evoterra
