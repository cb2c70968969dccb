#include "evoterra/fitness/render.hpp"

#include <fmt/core.h>

#include "output.hpp"
#include "raster_arguments.hpp"

namespace evoterra::cli {
namespace {

/// A program, and all that its heights depend on.
struct Scene {
  std::string program;
  terrain::View view;
  fitness::RenderOptions options;
};

/// The options that replace a scene's own values.
struct SceneArguments {
  std::optional<std::string> size, extent, origin, precision;
  std::optional<double> zoom;
  std::optional<std::uint32_t> noise_seed;

  void declare(CommandLine& line) {
    line.option("size", "N", size, fmt::format("{} (default: the run's, or 128)", size_help));
    line.option("extent", "X,Y", extent,
                "The lengths seen at zoom 1, or one for both (default: the run's, or 10)");
    line.option("zoom", "Z", zoom, above(0), "Divides the extent (default: the run's, or 1)");
    line.option("origin", "X,Y", origin,
                "The point of the first cell (default: the run's, or 0,0)");
    line.option("noise-seed", "S", noise_seed,
                "Chooses the noise field (default: the run's, or 0)");
    line.option("precision", "float64|float32", precision, one_of({"float64", "float32"}),
                "The program's arithmetic (default: the run's, or float64)");
  }

  void apply(const CommandLine& line, Scene& scene) const {
    if (size) {
      const auto [rows, columns] = parse_size(line, *size);
      scene.view.rows = rows;
      scene.view.columns = columns;
    }
    if (extent) scene.view.extent = parse_pair(line, "--extent", *extent);
    if (zoom) scene.view.zoom = *zoom;
    if (origin) scene.view.origin = parse_pair(line, "--origin", *origin);
    if (noise_seed) scene.options.noise_seed = *noise_seed;
    if (precision) scene.options.precision = precision_named(*precision);
  }

  static fitness::Precision precision_named(std::string_view name) {
    return name == "float32" ? fitness::Precision::float32 : fitness::Precision::float64;
  }
};

}  // namespace

int render_command(CommandLine& line) {
  Scene scene;
  SceneArguments changes;
  RasterOutput output;
  int threads = 0;
  line.option("program", "TEXT", scene.program, anything().required(),
              "A terrain program, such as 'multiply(myNoise(x,y),cos(x))'");
  output.declare(line);
  changes.declare(line);
  line.threads(threads);
  line.parse();
  changes.apply(line, scene);
  output.check();

  terrain::Raster raster;
  Team::lead(threads, [&](const Team& team) {
    raster.heights = fitness::render_program(scene.program, scene.view, scene.options, team);
  });
  output.write(raster);
  if (const auto fault = terrain::describe_non_finite(raster.heights)) note("warning: " + *fault);
  return exit_done;
}

}  // namespace evoterra::cli
