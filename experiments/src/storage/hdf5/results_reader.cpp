#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/error.hpp"
#include "storage/hdf5/checksum.hpp"
#include "storage/hdf5/evaluation_table.hpp"
#include "storage/hdf5/layout.hpp"
#include "storage/hdf5/results_file.hpp"
#include "storage/hdf5/states.hpp"
#include "storage/hdf5/timing_table.hpp"
#include "storage/plan_limits.hpp"
#include "storage/unreadable.hpp"

namespace evoterra::detail {
namespace {

SweepPlan plan_in_attributes(hid_t file) {
  SweepPlan plan{hdf5::text(file, "name"), hdf5::text(file, "experiment"),
                 hdf5::text(file, "directory")};
  plan.origin = {hdf5::text(file, "version"), hdf5::text(file, "commit"),
                 hdf5::text(file, "compiler"), hdf5::text(file, "processor"),
                 hdf5::text(file, "other_builds")};
  plan.seed = hdf5::integer(file, "seed");
  plan.repeats = hdf5::integer(file, "repeats");
  plan.record.every = hdf5::integer(file, "record_every");
  plan.record.population = hdf5::integer(file, "record_population") != 0;
  plan.record.artifacts = hdf5::integer(file, "record_artifacts");
  const auto flag = [&](const char* name) -> std::optional<bool> {
    if (!hdf5::has_attribute(file, name)) return std::nullopt;
    return hdf5::integer(file, name) != 0;
  };
  plan.record.evaluations = flag("record_evaluations").value_or(false);
  plan.record.state = flag("record_state");
  plan.shard.index = hdf5::integer(file, "shard");
  plan.shard.count = hdf5::integer(file, "shards");
  return plan;
}

/// A run's place is its row in /runs.
class FileSource final : public Source {
 public:
  explicit FileSource(const std::filesystem::path& path) : path_(path) {
    guarded([&] {
      file_ = open_unless_damaged(path);
      if (!hdf5::has_attribute(file_, "format_version")) {
        throw std::runtime_error("it has no format_version");
      }
      if (const auto version = hdf5::integer(file_, "format_version"); version > format_version) {
        throw InputError(
            fmt::format("{}: has format version {}, and this release reads up to {}; "
                        "use a newer evoterra",
                        path.string(), version, format_version));
      }
      plan_ = plan_in_attributes(file_);
      open_tables(Json::parse(hdf5::text(file_, "layout")));
      if (!is_within_limits(plan_)) throw std::runtime_error("no experiment has such attributes");
    });
  }

  const SweepPlan& plan() const { return plan_; }

  CaseRow case_row(std::size_t number) const {
    CaseRow row;
    guarded([&] {
      hdf5::TableReader::Row cells = cases_->row(case_place(number));
      cells.integer();
      cells.text();
      row.settings = cells.text();
      row.identity = cells.text();
      Json::parse(cells.text()).get_to(row.inputs);
      row.maximize = cells.integer() != 0;
      for (const SweptKey& key : plan_.swept_keys) {
        row.values.push_back(key.numeric ? numeric_value(cells.number())
                                         : SweptValue{std::string(cells.text())});
      }
    });
    return row;
  }

  void scan(const SweepPlan& plan, const Visitor& visit, Columns& columns,
            std::vector<std::string>& /*damage*/) override {
    bool counts = false;
    guarded([&] {
      hdf5::TableReader runs(file_, "runs",
                             {{"case"},
                              {"repeat"},
                              {"status", hdf5::Type::text},
                              {"best_fitness", hdf5::Type::number}});
      for (std::size_t place = 0; place < runs.size(); ++place) {
        hdf5::TableReader::Row cells = runs.row(place);
        const std::uint64_t case_id = plan_.case_ids.at(cells.integer());
        if (plan.replaces(case_id)) continue;
        counts = true;
        // Braces are evaluated from left to right.
        visit({case_id, static_cast<std::uint64_t>(cells.integer()), cells.text() == "done",
               cells.number(), place});
      }
    });
    if (!counts) return;
    if (states_) columns.has_states = true;
    if (evaluations_) {
      const AnswerColumns& own = evaluations_->columns();
      AnswerColumns& all = columns.answers;
      std::ranges::transform(all.widths, own.widths, all.widths.begin(), std::ranges::max);
      all.metrics.insert(own.metrics.begin(), own.metrics.end());
    }
    columns.metrics.insert(metrics_.begin(), metrics_.end());
    columns.generation_metrics.insert(generation_metrics_.begin(), generation_metrics_.end());
    for (const auto& [name, own] : widths_) {
      Columns::Widths& widths = columns.collections[name];
      widths.objectives = std::max(widths.objectives, own.objectives);
      widths.descriptors = std::max(widths.descriptors, own.descriptors);
    }
  }

  RunRow row(std::uint64_t place) const override {
    RunRow row;
    guarded([&] {
      hdf5::TableReader::Row cells = runs_->row(place);
      row.run = cells.integer();
      row.id = cells.text();
      row.case_number = cells.integer();
      row.repeat = cells.integer();
      row.seed = cells.integer();
      row.done = cells.text() == "done";
      row.stop_reason = cells.text();
      row.generations = cells.integer();
      row.evaluations = cells.integer();
      row.best_fitness = cells.number();
      row.best = cells.text();
      row.seconds = cells.number();
      for (const std::string& name : metrics_) row.metrics.push_back({name, cells.number()});
      row.error = cells.text();
      row.timing = timing_->of(row.run);
    });
    return row;
  }

  void history(std::uint64_t place, const HistoryVisitor& visit) const override {
    constexpr std::size_t stretch = 4096;
    std::int64_t run = 0;
    std::size_t next = 0;
    guarded([&] {
      run = runs_->row(place).integer();
      next = generations_->lower_bound(run);
    });
    for (bool more = true; more;) {
      std::vector<GenerationRow> rows;
      guarded([&] {
        for (; next < generations_->size() && rows.size() < stretch; ++next) {
          hdf5::TableReader::Row cells = generations_->row(next);
          if (cells.integer() != run) break;
          rows.push_back(
              {cells.integer(),
               cells.integer(),
               cells.integer(),
               {cells.number(), cells.number(), cells.integer(), cells.number(), cells.number()}});
          for (const std::string& name : generation_metrics_) {
            const double value = cells.number();
            if (!std::isnan(value)) rows.back().statistics.metrics.push_back({name, value});
          }
        }
      });
      if (!rows.empty()) visit(rows);
      more = rows.size() == stretch;
    }
  }

  std::vector<Improvement> improvements(std::uint64_t place) const override {
    std::vector<Improvement> all;
    if (!improvements_) return all;
    guarded([&] {
      const std::int64_t run = runs_->row(place).integer();
      for (auto next = improvements_->lower_bound(run); next < improvements_->size(); ++next) {
        hdf5::TableReader::Row cells = improvements_->row(next);
        if (cells.integer() != run) break;
        all.push_back({cells.integer(), cells.number()});
      }
    });
    return all;
  }

  void evaluations(std::uint64_t place, const EvaluationVisitor& visit) const override {
    if (!evaluations_) return;
    std::int64_t run = 0;
    std::size_t next = 0;
    guarded([&] {
      run = runs_->row(place).integer();
      next = evaluations_->first_row(run);
    });
    for (std::vector<Evaluation> some;; visit(some)) {
      guarded([&] { some = evaluations_->read(run, next); });
      if (some.empty()) return;
    }
  }

  std::string last_state(std::uint64_t place) const override {
    std::string state;
    if (states_) guarded([&] { state = states_->read(runs_->row(place).integer()); });
    return state;
  }

  Collections collections(std::uint64_t place) const override {
    Collections collections;
    guarded([&] {
      const std::int64_t run = runs_->row(place).integer();
      for (const auto& [name, table] : collections_) {
        for (std::size_t next = table->lower_bound(run); next < table->size(); ++next) {
          hdf5::TableReader::Row cells = table->row(next);
          if (cells.integer() != run) break;
          Member& member = collections[name].emplace_back();
          member.island = cells.integer();
          member.genome = cells.text();
          member.score.fitness = cells.number();
          member.score.objectives = unpadded(cells, widths_.at(name).objectives);
          member.score.descriptors = unpadded(cells, widths_.at(name).descriptors);
        }
      }
    });
    return collections;
  }

  std::string models(std::uint64_t place) const override {
    std::string text;
    if (!models_) return text;
    guarded([&] {
      const std::int64_t run = runs_->row(place).integer();
      const std::size_t row = models_->lower_bound(run);
      if (row == models_->size()) return;
      hdf5::TableReader::Row cells = models_->row(row);
      if (cells.integer() == run) text = cells.text();
    });
    return text;
  }

  std::vector<Artifact> artifacts(std::uint64_t place) const override {
    std::vector<Artifact> artifacts;
    guarded([&] {
      const std::string name = std::to_string(runs_->row(place).integer());
      if (!hdf5::has_child(artifacts_, name)) return;
      artifacts = read_artifacts(hdf5::Handle(H5Gopen2(artifacts_, name.c_str(), H5P_DEFAULT)));
    });
    return artifacts;
  }

  bool has_artifacts() const override { return has_artifacts_; }

 private:
  using Table = std::unique_ptr<hdf5::TableReader>;

  template <class Reading>
  void guarded(const Reading& reading) const {
    try {
      reading();
    } catch (const InputError&) {
      throw;
    } catch (const std::exception& error) {
      throw UnreadableResults(
          fmt::format("{}: is not a results file of evoterra, or is damaged ({})", path_.string(),
                      error.what()));
    }
  }

  Table open(const std::string& name, std::vector<hdf5::Column> columns) const {
    return std::make_unique<hdf5::TableReader>(file_, name, std::move(columns));
  }

  /// Files of release 0.1.0 have neither metrics of generations nor improvements.
  void open_histories(const Json& layout) {
    std::vector<hdf5::Column> columns;
    const Json metrics = layout.value("generation_metrics", Json::object());
    for (const auto& [name, about] : metrics.items()) {
      generation_metrics_.push_back(name);
      columns.push_back({about.at("column"), hdf5::Type::number});
    }
    generations_ = open("generations", generation_columns(columns));
    const std::string table = layout.value("improvements", "");
    if (!table.empty() && hdf5::has_child(file_, table)) {
      improvements_ = open(table, improvement_columns());
    }
  }

  void open_evaluations_and_states(const Json& layout) {
    if (const auto about = layout.find("evaluations"); about != layout.end()) {
      AnswerColumns columns;
      about->at("widths").get_to(columns.widths);
      about->at("metrics").get_to(columns.metrics);
      evaluations_ = std::make_unique<EvaluationReader>(file_, about->at("table"), columns);
    }
    if (layout.contains("states"))
      states_ = std::make_unique<StateReader>(file_, layout.at("states"));
  }

  /// A file that lacks some cases lists the ids of all.
  void read_case_ids() {
    Columns own;
    own.collections = widths_;
    const std::string list = unused_name("case_ids", own);
    const Table stored = open("cases", {{"case"}, {"id", hdf5::Type::text}});
    if (hdf5::has_child(file_, list)) {
      plan_.case_ids = hdf5::read_integers(file_, list, max_cases);
      plan_.absent_cases.assign(plan_.case_count(), true);
    }
    for (std::size_t i = 0; i < stored->size(); ++i) {
      hdf5::TableReader::Row cells = stored->row(i);
      const std::int64_t number = cells.integer();
      if (plan_.absent_cases.empty()) {
        plan_.case_ids.push_back(id_number(cells.text()));
      } else {
        plan_.absent_cases.at(number) = false;
      }
    }
  }

  std::size_t case_place(std::size_t number) const {
    return plan_.absent_cases.empty() ? number
                                      : cases_->lower_bound(static_cast<std::int64_t>(number));
  }

  void open_tables(const Json& layout) {
    NamedColumns named;
    for (const auto& [key, about] : layout.at("sweep").items()) {
      const bool numeric = about.at("numeric");
      plan_.swept_keys.push_back({key, numeric});
      named.swept.push_back({about.at("column"), numeric ? hdf5::Type::number : hdf5::Type::text});
    }
    for (const auto& [name, about] : layout.at("metrics").items()) {
      metrics_.push_back(name);
      named.metrics.push_back({about.at("column"), hdf5::Type::number});
    }
    for (const auto& [name, about] : layout.at("collections").items()) {
      widths_[name] = {about.at("objectives"), about.at("descriptors")};
      collections_[name] = open(name, collection_columns(widths_[name]));
    }
    cases_ = open("cases", case_columns(named));
    runs_ = open("runs", run_columns({.metrics = named.metrics}));
    open_histories(layout);
    timing_ =
        std::make_unique<TimingReader>(file_, unused_name("timing", {.collections = widths_}));
    const std::string models = unused_name("models", {.collections = widths_});
    if (hdf5::has_child(file_, models)) models_ = open(models, model_columns());
    artifacts_ = hdf5::Handle(H5Gopen2(file_, "artifacts", H5P_DEFAULT));
    has_artifacts_ = hdf5::integer(artifacts_, "complete") != 0;
    open_evaluations_and_states(layout);
    read_case_ids();
  }

  std::filesystem::path path_;
  hdf5::Handle file_, artifacts_;
  SweepPlan plan_;
  std::vector<std::string> metrics_, generation_metrics_;
  std::map<std::string, Columns::Widths> widths_;
  Table cases_, runs_, generations_, improvements_, models_;
  std::map<std::string, Table> collections_;
  std::unique_ptr<EvaluationReader> evaluations_;
  std::unique_ptr<StateReader> states_;
  std::unique_ptr<TimingReader> timing_;
  bool has_artifacts_ = false;
};

}  // namespace

ResultsFile read_results_file(const std::filesystem::path& path) {
  const auto file = std::make_shared<FileSource>(path);
  return {{file->plan(), [file](std::size_t number) { return file->case_row(number); }}, file};
}

}  // namespace evoterra::detail
