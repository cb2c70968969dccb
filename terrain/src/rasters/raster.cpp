#include "evoterra/terrain/raster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "evoterra/framework/error.hpp"
#include "rasters/format.hpp"
#include "rasters/pending_file.hpp"

namespace evoterra::terrain {

RasterFormat npy_format(), png_format();

namespace {

RasterFormat format_of(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& letter : extension) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  std::string known;
  for (const RasterFormat& format : {npy_format(), png_format()}) {
    if (format.extension == extension) return format;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", format.extension);
  }
  throw InputError(fmt::format("{} (a raster's name ends in one of {})",
                               extension.empty() ? "no extension" : "unknown extension", known));
}

/// Does `work`, and puts the file's name before the message of any error.
template <class Work>
auto naming(const std::filesystem::path& path, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace

Raster read_raster(const std::filesystem::path& path) {
  return naming(path, [&] { return format_of(path).read(path); });
}

std::optional<Levels> write_raster(const Raster& raster, const std::filesystem::path& path) {
  return naming(path, [&] {
    const RasterFormat format = format_of(path);
    check_size(raster.heights.rows(), raster.heights.columns());
    PendingFile file(path);
    const std::optional<Levels> levels = format.write(raster, file.path());
    file.commit();
    return levels;
  });
}

void check_raster_output(const std::filesystem::path& path) {
  naming(path, [&] {
    format_of(path);
    const PendingFile trial(path);
  });
}

std::optional<std::string> describe_non_finite(GridSpan<double> heights) {
  const auto is_bad = [](double height) { return !std::isfinite(height); };
  const double* end = heights.cells + heights.size();
  const double* first = std::find_if(heights.cells, end, is_bad);
  if (first == end) return std::nullopt;
  const auto cell = static_cast<std::size_t>(first - heights.cells);
  return fmt::format("the height at row {}, column {} is {} (not finite: {} of {} cells)",
                     cell / heights.columns, cell % heights.columns,
                     std::isnan(*first) ? "NaN" : "infinite", std::count_if(first, end, is_bad),
                     heights.size());
}

}  // namespace evoterra::terrain
