// The columns of the results file's tables, for its writer and its reader.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"
#include "storage/hdf5/table.hpp"

namespace evoterra::detail {

/// Of a file in which a table takes several datasets. Any other is written as `format_version`,
/// which earlier releases read too.
inline constexpr int wide_format_version = 2;

/// The columns whose names come from the experiment and its problems.
struct NamedColumns {
  std::vector<hdf5::Column> swept;    ///< One for each swept key.
  std::vector<hdf5::Column> metrics;  ///< One for each metric.
};

NamedColumns name_columns(const std::vector<SweptKey>& keys, const std::set<std::string>& metrics);
std::vector<hdf5::Column> name_generation_metrics(const std::set<std::string>& metrics);

/// "improvements", unless a user's algorithm has a table of that name.
std::string improvements_name(const Columns& columns);

std::vector<hdf5::Column> case_columns(const NamedColumns& named);
std::vector<hdf5::Column> run_columns(const NamedColumns& named);
std::vector<hdf5::Column> generation_columns(const std::vector<hdf5::Column>& metrics);
std::vector<hdf5::Column> improvement_columns();
std::vector<hdf5::Column> collection_columns(Columns::Widths widths);

/// Between an id's number and its 16 hexadecimal digits.
std::string id_text(std::uint64_t id);
std::uint64_t id_number(std::string_view id);

/// The value of a numeric swept key, with the same text whether it comes from JSON or HDF5.
SweptValue numeric_value(double number);

}  // namespace evoterra::detail
