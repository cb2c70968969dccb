#pragma once

#include <poll.h>

#include <array>
#include <chrono>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "command/process.hpp"
#include "evoterra/framework/score.hpp"

namespace evoterra::fitness {

/// What came of one request.
struct Reply {
  enum class Kind {
    answer,
    failure,
    timeout,
    absent,      ///< The worker ended before it read the request.
    out_of_step  ///< It gave an answer that nothing asked for, so earlier ones may be misplaced.
  };

  Kind kind = Kind::answer;
  Score score;
  std::string complaint;                 ///< Goes on from "the worker".
  std::optional<Ending> ending;          ///< If it has ended.
  std::vector<std::string> unused_keys;  ///< Of the answer.
};

/// A process that answers one line for each line. No call but the destructor's ever blocks.
class Worker {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Worker(const Invocation& invocation) : invocation_(invocation), process_(invocation) {}

  const Invocation& invocation() const { return invocation_; }
  bool has_answered() const { return has_answered_; }

  /// Begins a request. Call `advance` until it returns the reply, and poll `interests` in between.
  void ask(std::string request, bool obeys_constraints);
  std::array<pollfd, 3> interests() const;
  std::optional<Reply> advance(std::optional<double> timeout);
  double seconds_waited() const;

  /// The end of what it has written to standard error since the last call.
  std::string take_errors();

  /// Ends its input, which tells it to finish.
  void dismiss() { process_.input.writer.close(); }
  bool has_ended();

 private:
  void collect_output();
  std::optional<std::string> next_line();
  Reply read_reply(const std::string& line);
  void warn_of_unused(const std::vector<std::string>& keys);
  Reply overdue(double timeout) const;
  bool has_read_request() const;

  Invocation invocation_;
  Process process_;
  std::string unsent_;
  std::string output_;
  std::string errors_;
  std::set<std::string> unused_keys_;
  bool errors_cut_ = false;
  bool has_answered_ = false;
  bool obeys_constraints_ = false;
  Clock::time_point asked_;
};

}  // namespace evoterra::fitness
