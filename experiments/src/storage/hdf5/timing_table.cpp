#include "storage/hdf5/timing_table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "evoterra/io/detail/json.hpp"

namespace evoterra::detail {
namespace {

/// Like `seconds` in /runs, all but the first differ from one computation to the next, and their
/// names say so.
std::vector<hdf5::Column> timing_columns() {
  using hdf5::Type;
  return {{"run"},
          {"busy_seconds", Type::number},
          {"offered_seconds", Type::number},
          {"seconds_per_worker", Type::number},
          {"longest_seconds", Type::number},
          {"counts_by_seconds", Type::text}};
}

}  // namespace

void TimingWriter::add(std::int64_t run, const Timing& timing) {
  if (timing.empty()) return;
  if (!table_) table_.emplace(file_, name_, timing_columns());
  std::string counts;
  for (const auto& [bin, count] : timing.counts) {
    counts +=
        fmt::format("{}[{:.3g},{}]", counts.empty() ? "" : ",", Timing::seconds_of(bin), count);
  }
  table_->integer(run).number(timing.busy_seconds).number(timing.offered_seconds);
  table_->number(timing.offered_seconds / static_cast<double>(timing.workers));
  table_->number(timing.longest_seconds).text('[' + counts + ']');
}

void TimingWriter::finish() {
  if (table_) table_->finish();
}

TimingReader::TimingReader(hid_t file, const std::string& name) {
  if (hdf5::has_child(file, name)) table_.emplace(file, name, timing_columns());
}

Timing TimingReader::of(std::int64_t run) {
  Timing timing;
  const std::size_t place = table_ ? table_->lower_bound(run) : 0;
  if (!table_ || place == table_->size()) return timing;
  hdf5::TableReader::Row cells = table_->row(place);
  if (cells.integer() != run) return timing;
  timing.busy_seconds = cells.number();
  timing.offered_seconds = cells.number();
  timing.workers = std::llround(timing.offered_seconds / cells.number());
  timing.longest_seconds = cells.number();
  for (const Json& pair : Json::parse(cells.text())) {
    timing.counts[Timing::bin_of(pair.at(0).get<double>())] += pair.at(1).get<std::uint64_t>();
  }
  return timing;
}

}  // namespace evoterra::detail
