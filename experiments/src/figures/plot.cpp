#include "evoterra/experiments/detail/plot.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {
namespace {

struct FigureKind {
  std::string_view name;
  Figure (*make)(const Results&, const PlotRequest&);
  std::string_view options;  ///< Those that it takes, beside the ones that all kinds do.
};

constexpr std::array<FigureKind, 6> figure_kinds{{
    {"convergence", convergence_figure, "--metric --against --x-scale --y-scale"},
    {"ecdf", ecdf_figure, "--targets --across --at-evaluations --x-scale"},
    {"box", box_figure, "--metric --across --at-evaluations --exact --x-scale"},
    {"front", front_figure, "--metric --run --dimensions --x-scale --y-scale"},
    {"archive", archive_figure, "--metric --run --dimensions"},
    {"ranks", ranks_figure, "--metric --across --at-evaluations --exact --alpha --better"},
}};

void require_options_of(const FigureKind& kind, const PlotRequest& request) {
  const std::array<std::pair<std::string_view, bool>, 12> given{
      {{"--metric", request.metric.has_value()},
       {"--across", !request.across.empty()},
       {"--targets", !request.targets.empty()},
       {"--at-evaluations", request.at_evaluations.has_value()},
       {"--exact", request.exact},
       {"--alpha", request.alpha.has_value()},
       {"--better", request.better.has_value()},
       {"--against", request.against.has_value()},
       {"--x-scale", request.x_scale.has_value()},
       {"--y-scale", request.y_scale.has_value()},
       {"--dimensions", request.dimensions.has_value()},
       {"--run", request.run.has_value()}}};
  for (const auto& [option, is_given] : given) {
    if (!is_given || kind.options.find(option) != std::string_view::npos) continue;
    throw InputError(fmt::format("{} does not apply to the kind {}, which takes {}", option,
                                 kind.name, kind.options));
  }
}

Figure requested_figure(const Results& results, const PlotRequest& request) {
  const auto kind =
      std::ranges::find(figure_kinds, std::string_view(request.kind), &FigureKind::name);
  if (kind == figure_kinds.end()) {
    throw InputError(fmt::format("there is no kind of figure \"{}\"; {}", request.kind,
                                 advice(request.kind, plot_kinds())));
  }
  require_options_of(*kind, request);
  if (results.tally().done == 0) throw InputError("no run is done, so there is nothing to plot");
  Figure figure = kind->make(results, request);
  if (request.width) figure.width = *request.width * points_per_millimetre;
  if (request.height) figure.height = *request.height * points_per_millimetre;
  return figure;
}

}  // namespace

std::vector<std::string> plot_kinds() {
  std::vector<std::string> names;
  names.reserve(figure_kinds.size());
  for (const FigureKind& kind : figure_kinds) names.emplace_back(kind.name);
  return names;
}

Plot plot_svg(const Results& results, const PlotRequest& request) {
  const Figure figure = requested_figure(results, request);
  return {figure_svg(figure), figure.caption};
}

std::string plot_json(const Results& results, const PlotRequest& request) {
  return figure_json(requested_figure(results, request));
}

}  // namespace evoterra::detail
