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

/// The columns whose names come from the experiment and its problems.
struct NamedColumns {
  std::vector<hdf5::Column> swept;    ///< One for each swept key.
  std::vector<hdf5::Column> metrics;  ///< One for each metric.
};

NamedColumns name_columns(const std::vector<SweptKey>& keys, const std::set<std::string>& metrics);
std::vector<hdf5::Column> name_generation_metrics(const std::set<std::string>& metrics);

/// `name`, unless a user's algorithm has a table of that name.
std::string unused_name(std::string name, const Columns& columns);

std::vector<hdf5::Column> case_columns(const NamedColumns& named);
std::vector<hdf5::Column> run_columns(const NamedColumns& named);
std::vector<hdf5::Column> generation_columns(const std::vector<hdf5::Column>& metrics);
std::vector<hdf5::Column> improvement_columns();
std::vector<hdf5::Column> model_columns();
std::vector<hdf5::Column> collection_columns(Columns::Widths widths);
std::vector<hdf5::Column> evaluation_columns(const AnswerColumns& answers);

/// A list fills `width` cells, of which NaN takes those that are left.
void add_padded(hdf5::TableWriter& table, const std::vector<double>& values, std::size_t width);
std::vector<double> unpadded(hdf5::TableReader::Row& cells, std::size_t width);

/// A cell for each of `names`.
void add_metrics(hdf5::TableWriter& table, const std::set<std::string>& names,
                 const std::vector<Metric>& metrics);

/// Between an id's number and its 16 hexadecimal digits.
std::string id_text(std::uint64_t id);
std::uint64_t id_number(std::string_view id);

/// The value of a numeric swept key, with the same text whether it comes from JSON or HDF5.
SweptValue numeric_value(double number);

}  // namespace evoterra::detail
