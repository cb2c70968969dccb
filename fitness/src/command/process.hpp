#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "command/descriptor.hpp"

namespace evoterra::fitness {

struct Invocation {
  std::vector<std::string> words;  ///< The program and its arguments.
  std::string directory;           ///< Where it runs.

  friend bool operator==(const Invocation&, const Invocation&) = default;
};

/// The file that `invocation` would run. Throws InputError if there is none.
std::string find_program(const Invocation& invocation);

/// How a process ended.
struct Ending {
  int code = 0;
  int signal = 0;  ///< If not 0, it was killed.

  bool clean() const { return code == 0 && signal == 0; }
  /// Whether by a signal that schedulers send to all the processes of a job.
  bool by_request() const;
  std::string in_words() const;
};

struct Pipe {
  Pipe();
  Descriptor reader, writer;
};

/// A child with pipes for its three standard streams, of which our ends never block.
///
/// It leads a session of its own, so Ctrl-C in a terminal does not reach it. It and its descendants
/// are killed when this object goes, or when we die in whatever way.
class Process {
 public:
  explicit Process(const Invocation& invocation);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Nothing while it runs.
  std::optional<Ending> ending() const;

  /// How many bytes wait in its standard input.
  int unread_input() const;

  /// We keep `input.reader` open too, so that writing to a dead child raises no SIGPIPE.
  Pipe input;
  Pipe output;
  Pipe errors;

 private:
  Pipe lifeline_;
  pid_t id_ = 0;
};

}  // namespace evoterra::fitness
