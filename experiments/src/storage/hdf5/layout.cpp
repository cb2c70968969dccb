#include "storage/hdf5/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "evoterra/io/detail/number_text.hpp"

namespace evoterra::detail {

using hdf5::Column;
using hdf5::Type;

namespace {

/// Gives each further column of a table a name of its own.
class ColumnNames {
 public:
  explicit ColumnNames(const std::vector<Column>& fixed) {
    for (const Column& column : fixed) taken_.insert(column.name);
  }

  std::string claim(std::string name, std::string_view prefix) {
    // HDF5 would end the name at a zero. A cut must not fall within a character of UTF-8.
    std::ranges::replace(name, '\0', ' ');
    if (name.size() > hdf5::max_name_bytes) {
      std::size_t end = 100;
      while (end > 0 && (name[end] & 0xC0) == 0x80) --end;
      name.resize(end);
    }
    while (!taken_.insert(name).second) name.insert(0, prefix);
    return name;
  }

  std::vector<Column> of_metrics(const std::set<std::string>& metrics) {
    std::vector<Column> columns;
    columns.reserve(metrics.size());
    for (const std::string& metric : metrics) {
      columns.push_back({claim(metric, "metric."), Type::number, true});
    }
    return columns;
  }

 private:
  std::set<std::string> taken_{""};
};

}  // namespace

NamedColumns name_columns(const std::vector<SweptKey>& keys, const std::set<std::string>& metrics) {
  ColumnNames names(run_columns({}));
  NamedColumns named;
  for (const SweptKey& key : keys) {
    named.swept.push_back(
        {names.claim(key.key, "sweep."), key.numeric ? Type::number : Type::text, true});
  }
  named.metrics = names.of_metrics(metrics);
  return named;
}

std::vector<Column> name_generation_metrics(const std::set<std::string>& metrics) {
  return ColumnNames(generation_columns({})).of_metrics(metrics);
}

std::string unused_name(std::string name, const Columns& columns) {
  while (columns.collections.contains(name)) name += '_';
  return name;
}

std::vector<Column> case_columns(const NamedColumns& named) {
  std::vector<Column> columns{{"case"},
                              {"id", Type::text},
                              {"settings", Type::text},
                              {"identity", Type::text},
                              {"inputs", Type::text},
                              {"maximize"}};
  columns.insert(columns.end(), named.swept.begin(), named.swept.end());
  return columns;
}

std::vector<Column> run_columns(const NamedColumns& named) {
  std::vector<Column> columns{{"run"},
                              {"id", Type::text},
                              {"case"},
                              {"repeat"},
                              {"seed"},
                              {"status", Type::text},
                              {"stop_reason", Type::text},
                              {"generations"},
                              {"evaluations"},
                              {"best_fitness", Type::number},
                              {"best", Type::text},
                              {"seconds", Type::number}};
  columns.insert(columns.end(), named.swept.begin(), named.swept.end());
  columns.insert(columns.end(), named.metrics.begin(), named.metrics.end());
  columns.push_back({"error", Type::text});
  return columns;
}

std::vector<Column> generation_columns(const std::vector<Column>& metrics) {
  std::vector<Column> columns{{"run"},
                              {"generation"},
                              {"island"},
                              {"evaluations"},
                              {"best_fitness", Type::number},
                              {"mean_fitness", Type::number},
                              {"not_finite"},
                              {"mean_size", Type::number},
                              {"diversity", Type::number}};
  columns.insert(columns.end(), metrics.begin(), metrics.end());
  return columns;
}

std::vector<Column> improvement_columns() {
  return {{"run"}, {"evaluation"}, {"fitness", Type::number}};
}

std::vector<Column> model_columns() { return {{"run"}, {"models", Type::text}}; }

std::vector<Column> collection_columns(Columns::Widths widths) {
  std::vector<Column> columns{
      {"run"}, {"island"}, {"genome", Type::text}, {"fitness", Type::number}};
  for (std::size_t i = 0; i < widths.objectives; ++i) {
    columns.push_back({fmt::format("objective_{}", i), Type::number, true});
  }
  for (std::size_t i = 0; i < widths.descriptors; ++i) {
    columns.push_back({fmt::format("descriptor_{}", i), Type::number, true});
  }
  return columns;
}

std::vector<Column> evaluation_columns(const AnswerColumns& answers) {
  std::vector<Column> columns{{"run"},
                              {"evaluation"},
                              {"generation"},
                              {"island"},
                              {"seed"},
                              {"genome", Type::text},
                              {"fitness", Type::number},
                              {"failed"}};
  for (std::size_t list = 0; list < answer_lists.size(); ++list) {
    for (std::size_t i = 0; i < answers.widths[list]; ++i) {
      columns.push_back({fmt::format("{}_{}", answer_lists[list].name, i), Type::number, true});
    }
  }
  const std::vector<Column> metrics = ColumnNames(columns).of_metrics(answers.metrics);
  columns.insert(columns.end(), metrics.begin(), metrics.end());
  return columns;
}

void add_padded(hdf5::TableWriter& table, const std::vector<double>& values, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) table.number(i < values.size() ? values[i] : no_value);
}

std::vector<double> unpadded(hdf5::TableReader::Row& cells, std::size_t width) {
  std::vector<double> values(width);
  for (double& value : values) value = cells.number();
  while (!values.empty() && std::isnan(values.back())) values.pop_back();
  return values;
}

void add_metrics(hdf5::TableWriter& table, const std::set<std::string>& names,
                 const std::vector<Metric>& metrics) {
  std::map<std::string_view, double> values;
  for (const Metric& metric : metrics) values.emplace(metric.name, metric.value);
  for (const std::string& name : names) {
    const auto found = values.find(name);
    table.number(found != values.end() ? found->second : no_value);
  }
}

std::string id_text(std::uint64_t id) { return fmt::format("{:016x}", id); }

std::uint64_t id_number(std::string_view id) {
  if (const auto number = number_in<std::uint64_t>(id, 16)) return *number;
  throw std::runtime_error(fmt::format("\"{}\" is not an id", id));
}

SweptValue numeric_value(double number) { return {fmt::format("{}", number), number}; }

}  // namespace evoterra::detail
