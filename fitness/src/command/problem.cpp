#include <fmt/format.h>

#include <map>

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

  template <class Genome>
  std::unique_ptr<evoterra::detail::Evaluator<Genome>> open_evaluator(
      std::type_identity<Genome> /*genome*/) const {
    return std::make_unique<WorkerEvaluator<Genome>>(*this);
  }

 private:
  enum class Request { genome, object };

  /// With a number of workers, the waiting thread serves them all, so there may be more workers
  /// than threads. Without, each free thread serves one.
  template <class Genome>
  class WorkerEvaluator final : public evoterra::detail::Evaluator<Genome> {
   public:
    explicit WorkerEvaluator(const CommandProblem& problem)
        : problem_(problem), dispatcher_(*problem.dispatcher_) {}

    void submit(Batch<Genome>& batch) override {
      if (!problem_.settings_.workers) return;
      loads_[&batch] = {batch.size(),
                        [this, &batch](std::size_t i) {
                          return problem_.request(batch.genome(i), batch.seeds(i));
                        },
                        [&batch](std::size_t i, Score score) { batch.set(i, std::move(score)); },
                        batch.interruption(), batch.obeys_constraints()};
      dispatcher_.submit(queue_, loads_[&batch]);
    }

    void wait(Batch<Genome>& batch) override {
      if (problem_.settings_.workers) {
        dispatcher_.wait(queue_, loads_.at(&batch));
        loads_.erase(&batch);
      } else {
        batch.score_each([&](const Genome& genome, Seeds seeds) {
          return score_one(problem_.request(genome, seeds), batch);
        });
      }
      if (batch.size() > 1) dispatcher_.require_an_answer();
    }

   private:
    Score score_one(const std::string& request, const Batch<Genome>& batch) const {
      Score result;
      Workload load{1, [&](std::size_t /*i*/) { return request; },
                    [&](std::size_t /*i*/, Score score) { result = std::move(score); },
                    batch.interruption(), batch.obeys_constraints()};
      Dispatcher::Queue own;
      dispatcher_.submit(own, load);
      dispatcher_.wait(own, load);
      return result;
    }

    const CommandProblem& problem_;
    Dispatcher& dispatcher_;
    std::map<const Batch<Genome>*, Workload> loads_;
    Dispatcher::Queue queue_;
  };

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
