#include "experiment_file/earlier_genomes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/io/detail/spelling.hpp"

namespace evoterra::detail {
namespace {

RunRow chosen_run(const Results& results, const StoredGenomes& choice) {
  if (!choice.run.empty()) {
    RunRow row = results.row(results.find(choice.run));
    if (row.done) return row;
    throw InputError(fmt::format("{}: run {} failed: {}", choice.path, row.run, row.error));
  }
  if (const std::size_t cases = results.plan().case_count(); cases > 1) {
    throw InputError(fmt::format(R"({}: has {} cases; say which "run")", choice.path, cases));
  }
  const std::vector<std::size_t> best = results.best_runs(0, 1);
  if (best.empty()) throw InputError(choice.path + ": has no run that is done");
  return results.row(best.front());
}

std::string richest_table(const Collections& tables) {
  for (const char* name : {"front", "archive", "population"}) {
    if (tables.contains(name)) return name;
  }
  return "best";
}

[[noreturn]] void refuse_table(const StoredGenomes& choice, const RunRow& row,
                               const Collections& tables) {
  std::vector<std::string> names{"best"};
  for (const auto& table : tables) names.push_back(table.first);
  throw InputError(fmt::format("{}: run {} has no \"{}\" to take (accepted: {}){}", choice.path,
                               row.run, choice.take, quoted_list(names),
                               choice.take == "population" ? "; record.population keeps it" : ""));
}

std::vector<std::string> ranked_genomes(const std::vector<Member>& members, bool maximize) {
  std::vector<Score> scores;
  for (const Member& member : members) {
    Score& score = scores.emplace_back(member.score);
    if (maximize) score.fitness = -score.fitness;
  }
  std::vector<std::string> genomes;
  for (const std::size_t i : best_of(scores, scores.size())) genomes.push_back(members[i].genome);
  return genomes;
}

std::vector<std::string> genomes_in(const Results& results, const StoredGenomes& choice) {
  const RunRow row = chosen_run(results, choice);
  Collections tables = results.collections(row.run);
  std::erase_if(tables, [](const auto& table) { return table.second.empty(); });
  const std::string name = choice.take.empty() ? richest_table(tables) : choice.take;
  if (name == "best") return {row.best};
  if (!tables.contains(name)) refuse_table(choice, row, tables);

  std::vector<std::string> genomes =
      ranked_genomes(tables.at(name), results.case_row(row.case_number).maximize);
  // Without elites, the last population may have lost the best.
  if (choice.take.empty() && name == "population" && std::ranges::count(genomes, row.best) == 0) {
    genomes.insert(genomes.begin(), row.best);
  }
  if (genomes.size() <= choice.most) return genomes;
  // The best of a front would all lie at one of its ends.
  for (std::size_t i = 1; name == "front" && i < choice.most; ++i) {
    genomes[i] = genomes[i * (genomes.size() - 1) / (choice.most - 1)];
  }
  genomes.resize(choice.most);
  return genomes;
}

}  // namespace

std::vector<std::string> EarlierGenomes::read(const StoredGenomes& choice) {
  const std::scoped_lock lock(mutex_);
  if (const auto known = read_.find(choice); known != read_.end()) return known->second;
  const Results& results = files_.try_emplace(choice.path, choice.path).first->second;
  return read_[choice] = genomes_in(results, choice);
}

}  // namespace evoterra::detail
