#include <fmt/format.h>
#include <fmt/ranges.h>

#include "command/dispatcher.hpp"
#include "command/genome_json.hpp"
#include "command/parts.hpp"
#include "evoterra/fitness/custom_problem.hpp"

namespace evoterra::fitness {
namespace {

/// Has genomes scored by long-lived processes, which read and answer lines of JSON.
class CommandProblem {
 public:
  using Spaces = AnySpace;

  void declare(Settings& settings) {
    Invocation& invocation = settings_.invocation;
    settings.add(
        "command", invocation.words, anything().required(),
        "The program and its arguments; it runs in the experiment's folder, without a shell");
    settings.check(!invocation.words.empty(), "command",
                   R"(the list is empty; expected one like ["python3", "fit.py"])");
    settings.choose("request", request_, {"genome", "object"},
                    R"(A worker reads the genome alone, or {"genome", "seed", "parameters"})");
    settings.add("workers", settings_.workers, between(1, 1024).incidental(),
                 "How many evaluations run at once; one for each thread if null");
    settings.add("timeout", settings_.timeout, above(0).incidental(),
                 "Seconds for one answer, a worker's start included; null for no limit");
    settings.add("retries", settings_.retries, between(0, 100).incidental(),
                 "How often a failed evaluation is tried again, by a new worker");
    settings.choose("on_failure", settings_.on_failure, {"worst", "fail"},
                    "Whether an evaluation that still fails scores worst, or fails the run");
    if (settings.listing()) return;
    invocation.directory = settings.directory().empty() ? "." : settings.directory();
    try {
      find_program(invocation);
    } catch (const InputError& error) {
      settings.check(false, "command", error.what());
    }
  }

  void configure(const Parameters& parameters) {
    parameters_ = parameters;
    if (request_ == Request::object || parameters.json() == "{}") return;
    pool_->show_once(
        R"(warning: the worker is not sent problem.parameters unless problem.request is "object")");
  }

  void use_space(const AnySpace& space) { space_ = space; }

  void prepare() { dispatcher_ = std::make_shared<Dispatcher>(settings_, pool_); }
  static bool may_fail() { return true; }

  /// A runner calls `score` on a thread for each worker, so there may be more than --threads.
  evoterra::detail::Workers own_workers() const {
    const Invocation& invocation = settings_.invocation;
    return {settings_.workers,
            fmt::format("{}\n{}", invocation.directory, fmt::join(invocation.words, "\n")),
            [this] { dispatcher_->require_an_answer(); }};
  }

  template <class Genome>
  void score(Batch<Genome>& batch) const {
    const Dispatcher::CachedRequest cached_request = [this, &batch] {
      const Genome* const cached = batch.cached_genome();
      return cached != nullptr ? request(*cached, batch.seeds(0)) : std::string();
    };
    batch.score_each([&](const Genome& genome, Seeds seeds) {
      return dispatcher_->ask(request(genome, seeds), batch.obeys_constraints(),
                              batch.interruption(), cached_request);
    });
    if (batch.size() > 1) dispatcher_->require_an_answer();
  }

 private:
  enum class Request { genome, object };

  template <class Genome>
  std::string request(const Genome& genome, Seeds seeds) const {
    if (request_ == Request::genome) return genome_json(space_, genome);
    return fmt::format(R"({{"genome":{},"seed":{},"generation_seed":{},"parameters":{}}})",
                       genome_json(space_, genome), seeds.evaluation, seeds.generation,
                       parameters_.json());
  }

  CommandSettings settings_;
  Request request_ = Request::genome;
  Parameters parameters_;
  AnySpace space_;
  std::shared_ptr<WorkerPool> pool_ = std::make_shared<WorkerPool>();  ///< Shared by all copies.
  std::shared_ptr<Dispatcher> dispatcher_;
};

}  // namespace

void add_command(Registry& registry) {
  add_problem(registry, "command", "Scores genomes by any program that reads and answers lines",
              CommandProblem{});
}

}  // namespace evoterra::fitness
