// Operators whose offspring start near their parent's values, so that a few steps of fitting tell
// whether the change was good.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "evoterra/framework/operators.hpp"
#include "fitting/branches.hpp"
#include "fitting/parts.hpp"

namespace evoterra::gp::detail {
namespace {

/// The position of a node that is no constant, if a few draws find one.
std::size_t draw_varying(std::span<const Node> nodes, Random& random) {
  std::size_t at = random.below(nodes.size());
  for (int draws = 1; draws < 8 && nodes[at].kind == Node::Kind::constant; ++draws) {
    at = random.below(nodes.size());
  }
  return at;
}

/// A subtree below the root of `nodes`, or else that root.
std::span<const Node> draw_inner(const Program& program, std::span<const Node> nodes,
                                 Random& random) {
  if (nodes.size() == 1) return nodes;
  const auto root = static_cast<std::size_t>(nodes.data() - program.data());
  return subtree(program, root + 1 + draw_varying(nodes.subspan(1), random));
}

/// What the matched operators share: the space, and the search for a change that fits its limits.
struct Matching {
  /// `replacement(subtree, branches)` gives what is to stand in its place, or nothing.
  template <class Replacement>
  void change(Program& program, Random& random, const Replacement& replacement) const {
    constexpr int attempts = 4;
    constexpr double root_chance = 0.1;
    Branches branches(space, random);
    const auto is_finite = [](const Node& node) { return std::isfinite(node.value); };
    for (int attempt = 0; attempt < attempts; ++attempt) {
      const std::size_t point = random.chance(root_chance) ? 0 : draw_varying(program, random);
      const std::span<const Node> nodes = program;
      const std::span<const Node> old = subtree(program, point);
      const std::optional<Program> branch = replacement(old, branches);
      if (!branch || !std::ranges::all_of(*branch, is_finite)) continue;
      Program changed;
      changed.reserve(nodes.size() - old.size() + branch->size());
      for (const auto part : {nodes.first(point), std::span<const Node>(*branch),
                              nodes.subspan(point + old.size())}) {
        changed.insert(changed.end(), part.begin(), part.end());
      }
      if (!within(changed, space.limits)) continue;
      program = std::move(changed);
      return;
    }
  }

  void declare(Settings& settings, const Space& context) {
    space = context;
    settings.check(space.probe != nullptr, "type",
                   "a matched operator needs fitted constants; set problem.fit_constants of "
                   "symbolic_regression, or choose another");
  }

  Space space;
};

/// The weights by which a Joint is drawn.
struct Joints {
  Joint draw(Random& random) const {
    const double drawn = random.uniform() * sums.back();
    const auto last = std::ranges::lower_bound(sums, sums.back());
    return static_cast<Joint>(std::upper_bound(sums.begin(), last, drawn) - sums.begin());
  }

  void declare(Settings& settings) {
    static constexpr std::array<std::array<std::string_view, 2>, joint_count> keys{
        {{"replace", "k t, or k t + c, as near to u as can be"},
         {"term", "u + 0 t"},
         {"multiplier", "k u t"},
         {"divisor", "k u / t"},
         {"factor", "u (1 + 0 t)"},
         {"denominator", "u / (1 + 0 t)"},
         {"power", "u |t|^0"},
         {"exponential", "u exp(0 t)"}}};
    settings.group("joints", "The weights of the ways in which a branch t joins a subtree u",
                   [this](Settings& group) {
                     for (std::size_t i = 0; i < joint_count; ++i) {
                       group.add(keys[i][0], weights[i], between(0, 1e9), keys[i][1]);
                     }
                   });
    std::partial_sum(weights.begin(), weights.end(), sums.begin());
    settings.check(sums.back() > 0, "joints", "give at least one a weight above 0");
  }

  std::array<double, joint_count> weights{4, 4, 2, 2, 1, 1, 1, 1};
  std::array<double, joint_count> sums{};
};

struct MatchedCrossover {
  void operator()(Program& child, const Program& mate, Random& random) const {
    matching.change(child, random, [&](Branches::Nodes old, Branches& branches) {
      const auto branch = subtree(mate, draw_varying(mate, random));
      return branches.joined(old, branch, joints.draw(random));
    });
  }

  void declare(Settings& settings, const Space& space) {
    matching.declare(settings, space);
    joints.declare(settings);
  }

  Matching matching;
  Joints joints;
};

struct MatchedBranch {
  void operator()(Program& program, Random& random) const {
    matching.change(program, random, [&](Branches::Nodes old, Branches& branches) {
      const Program branch = branches.grown(random.between(0, depth));
      return branches.joined(old, branch, joints.draw(random));
    });
  }

  void declare(Settings& settings, const Space& space) {
    matching.declare(settings, space);
    joints.declare(settings);
    settings.add("depth", depth, between(0, 10), "The most levels of functions in the new branch");
  }

  Matching matching;
  Joints joints;
  int depth = 2;
};

struct MatchedFunction {
  void operator()(Program& program, Random& random) const {
    matching.change(program, random, [&](Branches::Nodes old, Branches& branches) {
      const auto inner = random.chance(0.5) ? old : draw_inner(program, old, random);
      const Program branch = branches.wrapped(inner, 0);
      return branches.joined(old, branch, Joint::replace);
    });
  }

  void declare(Settings& settings, const Space& space) { matching.declare(settings, space); }

  Matching matching;
};

struct MatchedRemoval {
  void operator()(Program& program, Random& random) const {
    matching.change(program, random, [&](Branches::Nodes old, Branches& branches) {
      if (old.size() == 1 || random.chance(0.5)) return std::optional(branches.averaged(old));
      return branches.joined(old, draw_inner(program, old, random), Joint::replace);
    });
  }

  void declare(Settings& settings, const Space& space) { matching.declare(settings, space); }

  Matching matching;
};

/// As for the other operators on programs, the default probability leaves room for a crossover.
template <class Operator>
Mutation<Program> matched_mutation(Settings& settings, const Space& space) {
  return {evoterra::detail::configured(Operator{}, settings, space), 0.3};
}

}  // namespace

void add_matched_operators(Registry& registry) {
  registry.add_replaceable(roles::crossover<Space>, "matched",
                           "Joins a subtree of the mate's, at a scale that suits the data",
                           MatchedCrossover{});
  registry.add_replaceable(roles::mutation<Space>, "matched_branch",
                           "Joins a newly grown branch, at a scale that suits the data",
                           matched_mutation<MatchedBranch>);
  registry.add_replaceable(roles::mutation<Space>, "matched_function",
                           "Replaces a subtree by a function of it or of a part, at the same scale",
                           matched_mutation<MatchedFunction>);
  registry.add_replaceable(roles::mutation<Space>, "matched_removal",
                           "Replaces a subtree by its mean, or by a part at the same scale",
                           matched_mutation<MatchedRemoval>);
}

}  // namespace evoterra::gp::detail
