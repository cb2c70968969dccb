#include "storage/hdf5/evaluation_table.hpp"

#include <cmath>
#include <utility>

namespace evoterra::detail {

EvaluationWriter::EvaluationWriter(hid_t file, const std::string& name,
                                   const AnswerColumns& columns, const VariableColumns& variables)
    : columns_(columns),
      variables_(variables),
      table_(file, name, variables.after(evaluation_columns(columns))) {}

void EvaluationWriter::add(std::size_t run, std::span<const Evaluation> evaluations) {
  for (const Evaluation& one : evaluations) {
    const Score& score = one.member.score;
    table_.integer(run).integer(one.number).integer(one.generation).integer(one.member.island);
    table_.integer(one.seed).text(one.member.genome).number(score.fitness);
    table_.integer(score.failed ? 1 : 0);
    for (std::size_t i = 0; i < answer_lists.size(); ++i) {
      add_padded(table_, score.*answer_lists[i].values, columns_.widths[i]);
    }
    add_metrics(table_, columns_.metrics, score.metrics);
    variables_.write(table_, one.member.genome);
  }
}

EvaluationReader::EvaluationReader(hid_t file, const std::string& name, AnswerColumns columns)
    : columns_(std::move(columns)), table_(file, name, evaluation_columns(columns_)) {}

std::vector<Evaluation> EvaluationReader::read(std::int64_t run, std::size_t& row) {
  constexpr std::size_t most = 256;
  std::vector<Evaluation> evaluations;
  for (; row < table_.size() && evaluations.size() < most; ++row) {
    hdf5::TableReader::Row cells = table_.row(row);
    if (cells.integer() != run) break;
    Evaluation& one = evaluations.emplace_back();
    Score& score = one.member.score;
    one.number = cells.integer();
    one.generation = cells.integer();
    one.member.island = cells.integer();
    one.seed = cells.integer();
    one.member.genome = cells.text();
    score.fitness = cells.number();
    score.failed = cells.integer() != 0;
    for (std::size_t i = 0; i < answer_lists.size(); ++i) {
      score.*answer_lists[i].values = unpadded(cells, columns_.widths[i]);
    }
    for (const std::string& name : columns_.metrics) {
      const double value = cells.number();
      if (!std::isnan(value)) score.metrics.push_back({name, value});
    }
  }
  return evaluations;
}

}  // namespace evoterra::detail
