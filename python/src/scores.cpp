#include "scores.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "arrays.hpp"

namespace evoterra::python {
namespace {

struct ScoreList {
  std::string_view name;
  std::vector<double> Score::*member;
};

/// In the order of the tuple, which has the fitness before them and the metrics after.
constexpr std::array<ScoreList, 5> score_lists{{{"objectives", &Score::objectives},
                                                {"errors", &Score::errors},
                                                {"descriptors", &Score::descriptors},
                                                {"constraints", &Score::constraints},
                                                {"equalities", &Score::equalities}}};
constexpr std::size_t metrics_field = score_lists.size() + 1;

void require_count(std::size_t found, std::size_t count) {
  if (found != count) throw std::logic_error("an answer needs one score for each genome");
}

Score score_from(py::handle answer) {
  if (PyFloat_Check(answer.ptr())) return {.fitness = PyFloat_AS_DOUBLE(answer.ptr())};
  const auto fields = answer.cast<py::tuple>();
  Score score{.fitness = fields[0].cast<double>()};
  for (std::size_t i = 0; i < score_lists.size(); ++i) {
    score.*score_lists[i].member = fields[i + 1].cast<std::vector<double>>();
  }
  for (const py::handle metric : fields[metrics_field]) {
    auto [name, value] = metric.cast<std::pair<std::string, double>>();
    score.metrics.push_back({std::move(name), value});
  }
  return score;
}

/// Calls `take(score, row)` with each row of an array.
template <class Take>
void deal_rows(py::handle column, std::vector<Score>& scores, const Take& take) {
  const auto array = column.cast<Array>();
  require_count(static_cast<std::size_t>(array.shape(0)), scores.size());
  const std::size_t width = static_cast<std::size_t>(array.size()) / scores.size();
  for (std::size_t i = 0; i < scores.size(); ++i) {
    take(scores[i], std::span(array.data() + i * width, width));
  }
}

}  // namespace

std::vector<Score> scores_from(py::handle answers, std::size_t count) {
  using Row = std::span<const double>;
  std::vector<Score> scores;
  if (py::isinstance<py::list>(answers)) {
    for (const py::handle answer : answers) scores.push_back(score_from(answer));
    require_count(scores.size(), count);
    return scores;
  }
  scores.resize(count);
  const auto set_fitness = [](Score& score, Row row) { score.fitness = row[0]; };
  if (!py::isinstance<py::tuple>(answers)) {
    deal_rows(answers, scores, set_fitness);
    return scores;
  }
  const auto columns = answers.cast<py::tuple>();
  deal_rows(columns[0], scores, set_fitness);
  for (std::size_t i = 0; i < score_lists.size(); ++i) {
    if (columns[i + 1].is_none()) continue;
    deal_rows(columns[i + 1], scores, [&](Score& score, Row row) {
      (score.*score_lists[i].member).assign(row.begin(), row.end());
    });
  }
  for (const py::handle metric : columns[metrics_field]) {
    const auto named = metric.cast<std::pair<std::string, py::object>>();
    deal_rows(named.second, scores, [&](Score& score, Row row) {
      score.metrics.push_back({named.first, row[0]});
    });
  }
  return scores;
}

py::tuple as_tuple(const Score& score) {
  py::list fields, metrics;
  fields.append(score.fitness);
  for (const ScoreList& list : score_lists) fields.append(score.*list.member);
  for (const Metric& metric : score.metrics) {
    metrics.append(py::make_tuple(metric.name, metric.value));
  }
  fields.append(metrics);
  return {fields};
}

py::tuple member_tuple(const detail::Member& member) {
  return py::make_tuple(member.genome, as_tuple(member.score), ScoreOrder::is_valid(member.score),
                        member.score.violation);
}

ScoreArrays::ScoreArrays(std::span<const Score> scores, std::span<const std::string> wanted) {
  const auto wants = [&](std::string_view name) { return std::ranges::count(wanted, name) > 0; };
  const auto add_numbers = [&](std::string name, const auto& number_of) {
    arrays_.push_back({std::move(name), {scores.size()}});
    for (const Score& score : scores) arrays_.back().values.push_back(number_of(score));
  };
  if (wants("violation") || wants("constraints") || wants("equalities")) {
    add_numbers("fitness", ScoreOrder::number);
  } else {
    arrays_.push_back({"fitness", {scores.size()}, ScoreOrder::numbers(scores)});
  }
  if (wants("violation")) add_numbers("violation", ScoreOrder::excess);
  if (wants("sizes")) {
    add_numbers("sizes", [](const Score& score) { return static_cast<double>(score.size); });
  }
  for (const ScoreList& list : score_lists) {
    if (!wants(list.name)) continue;
    std::size_t width = 0;
    for (const Score& score : scores) width = std::max(width, (score.*list.member).size());
    // A failed evaluation has no lists.
    std::vector<double> values(scores.size() * width, worst_fitness);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      std::ranges::copy(scores[i].*list.member, values.data() + i * width);
    }
    arrays_.push_back({std::string(list.name), {scores.size(), width}, std::move(values)});
  }
}

py::dict ScoreArrays::to_python() const {
  using Owner = std::shared_ptr<const ScoreArrays>;
  const py::capsule owner(new Owner(shared_from_this()),
                          [](void* old) { delete static_cast<Owner*>(old); });
  py::dict dict;
  for (const Named& named : arrays_) {
    const py::array_t<double> array(named.shape, named.values.data(), owner);
    array.attr("setflags")(false);
    dict[py::str(named.name)] = array;
  }
  return dict;
}

}  // namespace evoterra::python
