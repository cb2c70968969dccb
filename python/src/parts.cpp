#include "parts.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "algorithm_part.hpp"
#include "evoterra/framework/detail/fixed_setting.hpp"
#include "evoterra/framework/operators/selection.hpp"
#include "evoterra/framework/settings/score_shape.hpp"

namespace evoterra::python {
namespace {

struct DeclaredPart {
  std::shared_ptr<CallQueue> calls;
  std::size_t index;
  nlohmann::ordered_json declared;

  std::string text(const char* key) const { return declared.at(key).get<std::string>(); }

  bool wants(std::string_view name) const {
    const auto& wanted = declared.at("wanted");
    return std::find(wanted.begin(), wanted.end(), name) != wanted.end();
  }

  std::shared_ptr<PartInUse> read(Settings& settings) const {
    auto part = std::make_shared<PartInUse>();
    part->calls = calls;
    part->index = index;
    part->label = text("label");
    part->wanted = declared.at("wanted").get<std::vector<std::string>>();
    detail::add_fixed(settings, "python", text("id"), "Identifies the part's code");

    nlohmann::ordered_json changed = nlohmann::ordered_json::object();
    for (const auto& setting : declared.at("settings").items()) {
      const auto standard = setting.value().get<std::string>();
      std::string value = standard;
      settings.add_json(setting.key(), value, "");
      settings.check(!standard.empty() || value != "null" || settings.given(setting.key()),
                     setting.key(), "missing; the parameter has no default");
      if (standard.empty() || value != nlohmann::ordered_json::parse(standard).dump()) {
        changed[setting.key()] = nlohmann::ordered_json::parse(value);
      }
    }
    part->settings = changed.dump();
    if (wants("errors")) score_shape(settings, {.errors = true});
    return part;
  }

  std::shared_ptr<const PartInUse> read(Settings& settings, const AnySpace& space) const {
    std::shared_ptr<PartInUse> part = read(settings);
    part->space = space;
    if (!settings.listing()) part->description = description_of(space);
    return part;
  }
};

/// A mutation or a crossover. One call takes a whole group, since each call costs two switches
/// between threads. It throws nothing but Interrupted.
template <class Space>
struct VariationPart {
  using Genome = typename Space::Genome;

  std::shared_ptr<const PartInUse> part;

  void operator()(Genome& genome, Random& random) const { vary({&genome, nullptr, &random}); }
  void operator()(Genome& genome, const Genome& mate, Random& random) const {
    vary({&genome, &mate, &random});
  }

  void apply_to_all(detail::OperandGroup<Genome> group) const {
    if (group.empty()) return;
    std::vector<std::uint64_t> seeds;
    std::vector<Genomes> parents(group[0].mate ? 2 : 1, Genomes(part->space, 0));
    for (const detail::Operands<Genome>& one : group) {
      seeds.push_back(one.random->bits());
      parents[0].add(*one.genome);
      if (one.mate) parents[1].add(*one.mate);
    }
    std::vector<Genome> children = part->ask_for_genomes<Space>(
        [seeds = std::move(seeds), parents = std::move(parents)]() -> py::tuple {
          if (parents.size() == 1) return py::make_tuple(seeds, parents[0].all());
          return py::make_tuple(seeds, parents[0].all(), parents[1].all());
        },
        true);
    for (std::size_t i = 0; i < group.size(); ++i) {
      if constexpr (std::is_same_v<Space, gp::Space>) {
        // As with our own operators, the parent takes the place of a child that is too large.
        if (!gp::within(children.at(i), std::get<Space>(part->space).limits)) continue;
      }
      *group[i].genome = std::move(children.at(i));
    }
  }

 private:
  void vary(const detail::Operands<Genome>& one) const { apply_to_all({&one, 1}); }
};

struct SelectionPart {
  std::shared_ptr<const PartInUse> part;

  Chooser among(std::span<const Score> scores) const {
    return
        [own = part, arrays = std::make_shared<ScoreArrays>(scores, part->wanted)](Random& random) {
          return own->ask<std::size_t>(
              [arrays, seed = random.bits()] { return py::make_tuple(seed, arrays->to_python()); },
              [](py::handle index) { return index.cast<std::size_t>(); });
        };
  }
};

template <class Space>
Initialization<typename Space::Genome> initialization_by(std::shared_ptr<const PartInUse> part) {
  return [part = std::move(part)](Random& random) {
    const std::vector<std::uint64_t> seeds{random.bits()};
    return std::move(part->ask_for_genomes<Space>([seeds] { return py::make_tuple(seeds); }).at(0));
  };
}

template <class Space>
Algorithm<typename Space::Genome> algorithm_by(const DeclaredPart& declared, Settings& settings,
                                               const Space& space) {
  using Genome = typename Space::Genome;
  AlgorithmPart<Space> own{declared.read(settings, space)};
  Algorithm<Genome> algorithm;
  if (declared.wants("objectives")) {
    own.archive = 100;
    settings.add("archive", own.archive, between(1, max_population),
                 "How many genomes each island keeps for the front");
    std::vector<double> reference;
    const auto true_front = detail::declare_objectives(settings, reference, declared.text("name"));
    algorithm.collection = "front";
    algorithm.collect = [reference, true_front](std::span<const Score> scores, bool maximize) {
      return detail::collect_front(scores, reference, maximize, true_front);
    };
  }
  algorithm.start = [own](StepContext<Genome>& context) { return own.step({}, context); };
  algorithm.step = std::bind_front(&AlgorithmPart<Space>::step, own);
  algorithm.adds_migrants = true;
  return algorithm;
}

constexpr std::string_view part_help = "Written in Python";

template <class Space>
void add_for_space(Registry& registry, const DeclaredPart& part) {
  const std::string role = part.text("role");
  const std::string name = part.text("name");
  const auto variation = [part](Settings& settings, const Space& space) {
    return VariationPart<Space>{part.read(settings, space)};
  };
  if (role == "mutation") {
    registry.add(roles::mutation<Space>, name, part_help, variation);
  } else if (role == "crossover") {
    registry.add(roles::crossover<Space>, name, part_help, variation);
  } else if (role == "initialization") {
    registry.add(roles::initialization<Space>, name, part_help,
                 [part](Settings& settings, const Space& space) {
                   return initialization_by<Space>(part.read(settings, space));
                 });
  } else {
    registry.add(roles::algorithm<Space>, name, part_help,
                 [part](Settings& settings, const Space& space) {
                   return algorithm_by(part, settings, space);
                 });
  }
}

template <class... Spaces>
void add_for_spaces(Registry& registry, const DeclaredPart& part,
                    std::type_identity<std::variant<Spaces...>> /*spaces*/) {
  (add_for_space<Spaces>(registry, part), ...);
}

}  // namespace

void add_python_parts(Registry& registry, const std::shared_ptr<CallQueue>& calls,
                      const std::string& declaration) {
  std::size_t index = 0;
  for (const auto& declared : nlohmann::ordered_json::parse(declaration)) {
    const DeclaredPart part{calls, index++, declared};
    detail::at_place("parts", [&] {
      if (part.text("role") != "selection") {
        return add_for_spaces(registry, part, std::type_identity<AnySpace>());
      }
      registry.add(roles::selection, part.text("name"), part_help,
                   [part](Settings& settings) { return SelectionPart{part.read(settings)}; });
    });
  }
}

void bind_parts(py::module_& core) {
  py::class_<Lease>(core, "Lease")
      .def_readonly("key", &Lease::key)
      .def("has_ended", [](const Lease& lease) { return lease.holder.expired(); });
}

}  // namespace evoterra::python
