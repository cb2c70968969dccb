#include "command/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <mutex>
#include <system_error>
#include <utility>

#include "command/environment.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

bool is_regular(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

bool is_runnable(const std::filesystem::path& path) {
  return is_regular(path) && access(path.c_str(), X_OK) == 0;
}

/// The child's streams, folder, session and signals.
struct SpawnOptions {
  SpawnOptions(const Process& child, [[maybe_unused]] const std::string& directory) {
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, child.input.reader.number(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child.output.writer.number(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child.errors.writer.number(), STDERR_FILENO);
#if __GLIBC_MINOR__ >= 29
    posix_spawn_file_actions_addchdir_np(&actions, directory.c_str());
#endif
#if __GLIBC_MINOR__ >= 34
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#endif
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  }
  SpawnOptions(const SpawnOptions&) = delete;
  SpawnOptions& operator=(const SpawnOptions&) = delete;
  ~SpawnOptions() {
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
  }

  posix_spawn_file_actions_t actions{};
  posix_spawnattr_t attributes{};
};

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

/// When one end of a pipe closes, the kernel signals the owner of the other. We hold both ends, so
/// our death kills the whole group. PR_SET_PDEATHSIG would miss the grandchildren, and would also
/// fire when the thread that spawned the child ends.
void tie_to_our_life(const Pipe& lifeline, pid_t group) {
  for (const int end : {lifeline.reader.number(), lifeline.writer.number()}) {
    fcntl(end, F_SETOWN, -group);
    fcntl(end, F_SETSIG, SIGKILL);
    fcntl(end, F_SETFL, O_ASYNC);
  }
}

/// The usual soft limit of 1024 is less than the workers of a large machine need.
bool allow_more_descriptors() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = std::min(limit.rlim_max, 2 * limit.rlim_cur);
  return setrlimit(RLIMIT_NOFILE, &limit) == 0;
}

}  // namespace

std::string find_program(const Invocation& invocation) {
  const std::string& name = invocation.words.front();
  const std::filesystem::path folder = std::filesystem::absolute(invocation.directory);
  if (name.find('/') != std::string::npos) {
    const std::filesystem::path path = folder / name;
    if (is_runnable(path)) return path;
    throw InputError(fmt::format(
        "cannot run \"{}\": {}", path.lexically_normal().string(),
        is_regular(path) ? "it is not executable; use chmod +x, or put its interpreter first"
                         : "no such file (a relative path starts at the experiment's folder)"));
  }
  const char* const variable = std::getenv("PATH");
  for (std::string_view rest = variable != nullptr ? variable : "/usr/bin:/bin"; !rest.empty();) {
    const std::string_view entry = rest.substr(0, rest.find(':'));
    const auto path = std::filesystem::absolute(entry.empty() ? "." : entry) / name;
    if (is_runnable(path)) return path;
    rest.remove_prefix(std::min(entry.size() + 1, rest.size()));
  }
  std::string hint;
  if (is_regular(folder / name)) {
    hint = fmt::format("; for the file beside the experiment, write \"./{}\"", name);
  } else if (name.find(' ') != std::string::npos) {
    hint = R"(; there is no shell, so give each word apart, as in ["python3", "fit.py"])";
  }
  throw InputError(fmt::format("cannot find the program \"{}\" in PATH{}", name, hint));
}

bool Ending::by_request() const {
  constexpr int shell_offset = 128;
  const int cause = signal != 0 ? signal : code - shell_offset;
  return cause == SIGINT || cause == SIGTERM || cause == SIGHUP || cause == SIGUSR1 ||
         cause == SIGUSR2;
}

std::string Ending::in_words() const {
  if (signal == 0) return fmt::format("exited with status {}", code);
  return fmt::format("was killed by signal {} ({})", signal, strsignal(signal));
}

Pipe::Pipe() {
  static std::mutex mutex;  // Or other threads could use up a raised limit, or lower it again.
  const std::scoped_lock lock(mutex);
  std::array<int, 2> ends{};
  const auto open = [&] { return pipe2(ends.data(), O_CLOEXEC) == 0; };
  if (!open() && !(errno == EMFILE && allow_more_descriptors() && open())) {
    throw std::system_error(errno, std::generic_category(),
                            "cannot start a worker (lower problem.workers, or raise ulimit -n)");
  }
  reader = Descriptor(ends[0]);
  writer = Descriptor(ends[1]);
}

Process::Process(const Invocation& invocation) {
  std::string program = find_program(invocation);
  std::vector<std::string> words = invocation.words;
  // Python finds its virtual environment by this word, which a relative PATH would mislead.
  if (words.front().find('/') == std::string::npos) words.front() = program;
#if __GLIBC_MINOR__ < 29
  // On RHEL 8, which many clusters run, posix_spawn cannot change the folder.
  words.front() = std::exchange(program, "/bin/sh");
  const std::string folder = std::filesystem::absolute(invocation.directory);
  words.insert(words.begin(), {program, "-c", R"(cd -P "$0" && exec "$@")", folder});
#endif
  std::vector<std::string> environment = worker_environment();
  const SpawnOptions options(*this, invocation.directory);
  const int error = posix_spawn(&id_, program.c_str(), &options.actions, &options.attributes,
                                pointers_to(words).data(), pointers_to(environment).data());
  if (error != 0) {
    const bool script = error == ENOEXEC || error == ENOENT;
    throw InputError(fmt::format(
        "problem.command: cannot start \"{}\": {}{}", program,
        std::generic_category().message(error),
        script ? "; a script's first line must name an interpreter that exists, as in #!/bin/sh, "
                 "and end without a carriage return"
               : ""));
  }
  tie_to_our_life(lifeline_, id_);
  output.writer.close();
  errors.writer.close();
  for (const Descriptor* ours : {&input.writer, &output.reader, &errors.reader}) {
    fcntl(ours->number(), F_SETFL, O_NONBLOCK);
  }
}

Process::~Process() {
  // The child has not been reaped, so its number cannot have gone to another process.
  kill(-id_, SIGKILL);
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<Ending> Process::ending() const {
  siginfo_t info{};
  // This fails if whoever started us ignores SIGCHLD; the child is then gone without a trace.
  if (waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0) return Ending{};
  if (info.si_pid == 0) return {};
  return info.si_code == CLD_EXITED ? Ending{.code = info.si_status}
                                    : Ending{.signal = info.si_status};
}

int Process::unread_input() const {
  int count = 0;
  ioctl(input.reader.number(), FIONREAD, &count);
  return count;
}

}  // namespace evoterra::fitness
