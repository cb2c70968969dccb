#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "call_queue.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "genomes.hpp"

namespace evoterra::python {

/// A Python part at one place of one case.
struct PartInUse : std::enable_shared_from_this<PartInUse> {
  std::shared_ptr<CallQueue> calls;
  std::size_t index = 0;  ///< Among the parts that were declared.
  std::string label;      ///< For messages.
  std::vector<std::string> wanted;
  std::string settings;  ///< JSON, of those that differ from their defaults.
  AnySpace space;
  std::string description;

  /// As python::ask.
  template <class Reply>
  Reply ask(std::function<py::tuple()> question, std::function<Reply(py::handle)> read) const {
    return python::ask<Reply>(
        *calls, "part",
        [self = shared_from_this(), question = std::move(question)]() -> py::object {
          return py::make_tuple(self->index, self->settings, self->description, question());
        },
        std::move(read));
  }

  /// Unless `may_exceed_limits`, a program that does is refused.
  template <class Space>
  std::vector<typename Space::Genome> ask_for_genomes(std::function<py::tuple()> question,
                                                      bool may_exceed_limits = false) const {
    using Made = std::vector<typename Space::Genome>;
    return ask<Made>(std::move(question),
                     [self = shared_from_this(), may_exceed_limits](py::handle answer) {
                       return detail::at_place(self->label + " gave a bad genome", [&] {
                         const auto& own = std::get<Space>(self->space);
                         Made genomes = genomes_from(own, answer);
                         if (std::is_same_v<Space, gp::Space> && !may_exceed_limits) {
                           for (const auto& genome : genomes) own.check(genome);
                         }
                         return genomes;
                       });
                     });
  }
};

}  // namespace evoterra::python
