// The engine's threads never run Python. They leave calls in a queue, and Python's own threads
// fetch and answer them. So a sweep can stop and save while a function is still busy, and an
// exception never has to cross C++.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string_view>
#include <utility>
#include <vector>

namespace evoterra::python {

namespace py = pybind11;

/// Something that the engine wants of Python. It holds no Python object, and owns all that
/// `question` and `read` use, since Python may keep it for longer than the engine waits.
class Call {
 public:
  virtual ~Call() = default;

  virtual std::string_view kind() const = 0;

  /// These two run on a thread of Python's. `read` throws if it refuses the answer.
  virtual py::object question() const = 0;
  virtual void read(py::handle answer) = 0;

  /// Hands on what was read. It is called only if the engine still wants it.
  virtual void deliver() {}
};

/// Safe for many threads.
class CallQueue {
 public:
  struct Submission;
  using Calls = std::vector<std::shared_ptr<Call>>;

  struct Ticket {
    std::shared_ptr<Submission> submission;
    Call* call;  ///< Lives as long as `submission`.
  };

  /// Returns at once.
  std::shared_ptr<Submission> submit(Calls calls);

  /// Returns when all are answered. If a stop is requested first, withdraws them and throws
  /// Interrupted.
  void wait(const std::shared_ptr<Submission>& submission, const std::stop_token& stop);

  /// Submits the call, and waits until it is answered or the queue closes.
  void ask(std::shared_ptr<Call> call) { wait(submit({std::move(call)}), closing_.get_token()); }

  /// No answer to these calls is delivered afterwards.
  void withdraw(const std::shared_ptr<Submission>& submission);

  /// The oldest call, if one comes in time and the queue is open.
  std::optional<Ticket> take(std::chrono::milliseconds patience);

  void answer(const Ticket& ticket, py::handle answer);

  void close();
  bool is_open() const { return !closing_.stop_requested(); }

  // The rest is for an engine of one thread.

  /// Whether it waits for calls that have all been taken, or has closed the queue. Waits for that,
  /// or for a call to take.
  bool is_at_rest(std::chrono::milliseconds patience);

  /// Says that the engine's state now holds all the answers that it has waited for.
  void end_generation();
  bool is_in_state(const Ticket& ticket) const;

  bool is_withdrawn(const Ticket& ticket) const;

 private:
  mutable std::mutex mutex_;
  std::condition_variable asked_;
  std::condition_variable paused_;
  std::deque<std::shared_ptr<Submission>> waiting_;
  std::stop_source closing_;
  const Submission* awaited_ = nullptr;
  std::uint64_t generations_ = 0;
};

/// Has Python answer `question()`, and returns what `read` makes of the answer. Both must own what
/// they use. Throws Interrupted once the queue is closed.
template <class Reply>
Reply ask(
    // NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved.
    CallQueue& calls, std::string_view kind, std::function<py::object()> question,
    std::function<Reply(py::handle)> read = [](py::handle given) { return given.cast<Reply>(); }) {
  struct Question final : Call {
    std::string_view kind() const override { return name; }
    py::object question() const override { return pose(); }
    void read(py::handle answer) override { reply = convert(answer); }

    std::string_view name;
    std::function<py::object()> pose;
    std::function<Reply(py::handle)> convert;
    Reply reply{};
  };
  const auto call = std::make_shared<Question>();
  call->name = kind;
  call->pose = std::move(question);
  call->convert = std::move(read);
  calls.ask(call);
  return std::move(call->reply);
}

}  // namespace evoterra::python
