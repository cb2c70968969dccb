#include <optional>
#include <utility>

#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/error.hpp"
#include "storage/hdf5/evaluation_table.hpp"
#include "storage/hdf5/layout.hpp"
#include "storage/hdf5/results_file.hpp"
#include "storage/hdf5/states.hpp"
#include "storage/hdf5/timing_table.hpp"
#include "storage/hdf5/variable_columns.hpp"

namespace evoterra::detail {
namespace {

class ResultsWriter {
 public:
  ResultsWriter(const std::filesystem::path& path, const Results& results, std::stop_token stop)
      : results_(results),
        plan_(results.plan()),
        variables_(results),
        named_(name_columns(plan_.swept_keys, results.columns().metrics)),
        generation_metrics_(name_generation_metrics(results.columns().generation_metrics)),
        stop_(std::move(stop)),
        file_(hdf5::create_file(path)) {}

  void write(const ArtifactSupply& supply) {
    write_attributes();
    write_cases();
    write_runs();
    write_generations();
    write_improvements();
    if (plan_.record.evaluations) write_evaluations();
    if (keeps_states()) write_states();
    for (const auto& [name, widths] : results_.columns().collections) {
      write_collection(name, widths);
    }
    write_models();
    write_best_artifacts(supply);
    file_.close();
  }

 private:
  void heed_stop() const {
    if (stop_.stop_requested()) throw Interrupted();
  }

  void for_each_run(const std::function<void(std::size_t)>& visit) const {
    for (std::size_t run = 0; run < plan_.run_count(); ++run) {
      heed_stop();
      if (results_.state(run) != RunState::missing) visit(run);
    }
  }

  std::string name_of(const char* table) const { return unused_name(table, results_.columns()); }

  bool keeps_states() const {
    return results_.columns().has_states && plan_.record.state.value_or(true);
  }

  bool keeps_case(std::size_t number) const {
    if (!plan_.stores_case(number)) return false;
    for (std::size_t run = number * plan_.repeats; run < (number + 1) * plan_.repeats; ++run) {
      if (plan_.owns(run) || results_.state(run) != RunState::missing) return true;
    }
    return false;
  }

  void write_attributes() const {
    hdf5::set_integer(file_, "format_version", format_version);
    hdf5::set_text(file_, "name", plan_.name);
    hdf5::set_text(file_, "experiment", plan_.experiment);
    hdf5::set_text(file_, "directory", plan_.directory);
    hdf5::set_text(file_, "version", plan_.origin.version);
    hdf5::set_text(file_, "commit", plan_.origin.commit);
    hdf5::set_text(file_, "compiler", plan_.origin.compiler);
    hdf5::set_text(file_, "processor", plan_.origin.processor);
    hdf5::set_text(file_, "other_builds", plan_.origin.other_builds);
    hdf5::set_integer(file_, "seed", plan_.seed);
    hdf5::set_integer(file_, "repeats", plan_.repeats);
    hdf5::set_integer(file_, "record_every", plan_.record.every);
    hdf5::set_integer(file_, "record_population", plan_.record.population ? 1 : 0);
    hdf5::set_integer(file_, "record_artifacts", plan_.record.artifacts);
    hdf5::set_integer(file_, "record_evaluations", plan_.record.evaluations ? 1 : 0);
    if (plan_.record.state) hdf5::set_integer(file_, "record_state", *plan_.record.state ? 1 : 0);
    hdf5::set_integer(file_, "shard", plan_.shard.index);
    hdf5::set_integer(file_, "shards", plan_.shard.count);
    hdf5::set_text(file_, "layout", layout().dump());
  }

  /// Which columns and tables the sweep and its problems have added.
  Json layout() const {
    Json json{{"sweep", Json::object()}, {"metrics", Json::object()}};
    for (std::size_t i = 0; i < named_.swept.size(); ++i) {
      const SweptKey& swept = plan_.swept_keys[i];
      json["sweep"][swept.key] = {{"column", named_.swept[i].name}, {"numeric", swept.numeric}};
    }
    auto column = named_.metrics.begin();
    for (const std::string& metric : results_.columns().metrics) {
      json["metrics"][metric] = {{"column", column++->name}};
    }
    json["generation_metrics"] = Json::object();
    column = generation_metrics_.begin();
    for (const std::string& metric : results_.columns().generation_metrics) {
      json["generation_metrics"][metric] = {{"column", column++->name}};
    }
    json["improvements"] = name_of("improvements");
    if (plan_.record.evaluations) {
      const AnswerColumns& answers = results_.columns().answers;
      json["evaluations"] = {{"table", name_of("evaluations")},
                             {"widths", answers.widths},
                             {"metrics", answers.metrics}};
    }
    if (keeps_states()) json["states"] = name_of("states");
    json["collections"] = Json::object();
    for (const auto& [name, widths] : results_.columns().collections) {
      json["collections"][name] = {{"objectives", widths.objectives},
                                   {"descriptors", widths.descriptors}};
    }
    return json;
  }

  void add_swept(hdf5::TableWriter& table, const std::vector<SweptValue>& values) const {
    for (std::size_t i = 0; i < plan_.swept_keys.size(); ++i) {
      if (plan_.swept_keys[i].numeric) {
        table.number(values.at(i).number);
      } else {
        table.text(values.at(i).text);
      }
    }
  }

  void write_cases() {
    hdf5::TableWriter table(file_, "cases", case_columns(named_));
    bool has_all = true;
    for (std::size_t number = 0; number < plan_.case_count(); ++number) {
      heed_stop();
      if (!keeps_case(number)) {
        has_all = false;
        continue;
      }
      CaseRow row = results_.case_row(number);
      table.integer(number).text(id_text(plan_.case_ids[number]));
      table.text(std::move(row.settings)).text(std::move(row.identity));
      table.text(Json(row.inputs).dump()).integer(row.maximize ? 1 : 0);
      add_swept(table, row.values);
    }
    table.finish();
    if (!has_all) hdf5::write_integers(file_, name_of("case_ids"), plan_.case_ids);
  }

  void write_runs() {
    hdf5::TableWriter table(file_, "runs", variables_.after(run_columns(named_)));
    TimingWriter timing(file_, name_of("timing"));
    std::size_t case_number = plan_.case_count();
    std::vector<SweptValue> values;
    for_each_run([&](std::size_t run) {
      RunRow row = results_.row(run);
      if (std::exchange(case_number, row.case_number) != row.case_number) {
        values = results_.case_row(case_number).values;
      }
      table.integer(run).text(row.id).integer(row.case_number).integer(row.repeat);
      table.integer(row.seed).text(row.done ? "done" : "failed").text(row.stop_reason);
      table.integer(row.generations).integer(row.evaluations).number(row.best_fitness);
      table.text(row.best).number(row.seconds);
      add_swept(table, values);
      add_metrics(table, results_.columns().metrics, row.metrics);
      table.text(row.error);
      variables_.write(table, row.best);
      timing.add(run, row.timing);
    });
    table.finish();
    timing.finish();
  }

  void write_generations() {
    hdf5::TableWriter table(file_, "generations", generation_columns(generation_metrics_));
    for_each_run([&](std::size_t run) {
      results_.history(run, [&](std::span<const GenerationRow> rows) {
        heed_stop();
        for (const GenerationRow& row : rows) {
          const Statistics& of = row.statistics;
          table.integer(run).integer(row.generation).integer(row.island).integer(row.evaluations);
          table.number(of.best_fitness).number(of.mean_fitness).integer(of.not_finite);
          table.number(of.mean_size).number(of.diversity);
          add_metrics(table, results_.columns().generation_metrics, of.metrics);
        }
      });
    });
    table.finish();
  }

  void write_improvements() {
    hdf5::TableWriter table(file_, name_of("improvements"), improvement_columns());
    for_each_run([&](std::size_t run) {
      for (const Improvement& one : results_.improvements(run)) {
        table.integer(run).integer(one.evaluation).number(one.fitness);
      }
    });
    table.finish();
  }

  void write_evaluations() {
    EvaluationWriter table(file_, name_of("evaluations"), results_.columns().answers, variables_);
    for_each_run([&](std::size_t run) {
      results_.evaluations(run, [&](std::span<const Evaluation> some) {
        heed_stop();
        table.add(run, some);
      });
    });
    table.finish();
  }

  void write_states() {
    StateWriter states(file_, name_of("states"));
    for_each_run([&](std::size_t run) { states.add(run, results_.last_state(run)); });
    states.finish();
  }

  void write_collection(const std::string& name, Columns::Widths widths) {
    hdf5::TableWriter table(file_, name, variables_.after(collection_columns(widths)));
    for_each_run([&](std::size_t run) {
      Collections collections = results_.collections(run);
      for (Member& member : collections[name]) {
        table.integer(run).integer(member.island).text(member.genome);
        table.number(member.score.fitness);
        add_padded(table, member.score.objectives, widths.objectives);
        add_padded(table, member.score.descriptors, widths.descriptors);
        variables_.write(table, member.genome);
      }
    });
    table.finish();
  }

  /// Only a file with a row for it gets the table.
  void write_models() {
    std::optional<hdf5::TableWriter> table;
    for_each_run([&](std::size_t run) {
      std::string models = results_.models(run);
      if (models.empty()) return;
      if (!table) table.emplace(file_, name_of("models"), model_columns());
      table->integer(run).text(std::move(models));
    });
    if (table) table->finish();
  }

  void write_best_artifacts(const ArtifactSupply& supply) const {
    const hdf5::Handle group = hdf5::create_group(file_, "artifacts");
    bool complete = true;
    for (const std::size_t run : runs_with_artifacts(results_)) {
      heed_stop();
      const std::optional<std::vector<Artifact>> artifacts = supply(run);
      complete = complete && artifacts;
      if (artifacts && !artifacts->empty()) {
        write_artifacts(hdf5::create_group(group, std::to_string(run)), *artifacts);
      }
    }
    hdf5::set_integer(group, "complete", complete ? 1 : 0);
  }

  const Results& results_;
  const SweepPlan& plan_;
  VariableColumns variables_;
  NamedColumns named_;
  std::vector<hdf5::Column> generation_metrics_;
  std::stop_token stop_;
  hdf5::Handle file_;
};

}  // namespace

void write_results_file(const std::filesystem::path& path, const Results& results,
                        const ArtifactSupply& supply, const std::stop_token& stop) {
  ResultsWriter(path, results, stop).write(supply);
}

}  // namespace evoterra::detail
