#include "command/worker.hpp"

#include <fmt/core.h>

#include <utility>

#include "command/answer.hpp"
#include "evoterra/fitness/detail/unused_key.hpp"
#include "evoterra/io/detail/warning.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

constexpr std::size_t longest_answer = std::size_t{16} << 20U;
constexpr std::size_t errors_kept = 4000;
constexpr std::size_t longest_quote = 200;

/// Appends what is waiting, up to a limit: a flood must not keep the caller from its clock.
void drain(Descriptor& from, std::string& into) {
  std::array<char, 65536> buffer;
  for (int round = 0; round < 16 && from.is_open(); ++round) {
    const ssize_t count = read(from.number(), buffer.data(), buffer.size());
    if (count == 0) from.close();
    if (count > 0) into.append(buffer.data(), count);
    if (std::cmp_less(count, buffer.size())) return;
  }
}

/// The answer in `line`, or else why it is none.
Reply reply_in(const std::string& line, bool obeys_constraints = false) {
  try {
    Reply reply;
    reply.score = parse_answer(line, &reply.unused_keys, obeys_constraints);
    return reply;
  } catch (const InputError& error) {
    return {.kind = Reply::Kind::failure,
            .complaint =
                fmt::format("printed \"{}\" ({})", printable(line, longest_quote), error.what())};
  }
}

Reply reply_to_unasked(const std::string& line) {
  Reply reply = reply_in(line);
  if (reply.kind != Reply::Kind::answer) return reply;
  return {.kind = Reply::Kind::out_of_step,
          .complaint = fmt::format("printed \"{}\" unasked, so its answers cannot be matched to "
                                   "genomes (it must read a line, and then print exactly one)",
                                   printable(line, longest_quote))};
}

}  // namespace

void Worker::ask(std::string request, bool obeys_constraints) {
  obeys_constraints_ = obeys_constraints;
  unsent_ = std::move(request) + '\n';
  asked_ = Clock::now();
}

std::array<pollfd, 3> Worker::interests() const {
  return {{{unsent_.empty() ? -1 : process_.input.writer.number(), POLLOUT, 0},
           {process_.output.reader.number(), POLLIN, 0},
           {process_.errors.reader.number(), POLLIN, 0}}};
}

std::optional<Reply> Worker::advance(std::optional<double> timeout) {
  // Asked first, so that all it printed before it ended is read below.
  const std::optional<Ending> ending = process_.ending();
  collect_output();
  if (ending && ending->clean()) output_ += '\n';
  if (const std::optional<std::string> line = next_line()) return read_reply(*line);
  if (ending) {
    const bool absent = !has_read_request();
    return Reply{.kind = absent ? Reply::Kind::absent : Reply::Kind::failure,
                 .complaint = ending->in_words() +
                              (absent ? " before it read a genome" : " without an answer"),
                 .ending = ending};
  }
  if (output_.size() > longest_answer) {
    return Reply{.kind = Reply::Kind::failure, .complaint = "printed a line of more than 16 MiB"};
  }
  if (timeout && seconds_waited() > *timeout) return overdue(*timeout);

  if (!unsent_.empty()) {
    const ssize_t count = write(process_.input.writer.number(), unsent_.data(), unsent_.size());
    if (count > 0) unsent_.erase(0, count);
  }
  return {};
}

double Worker::seconds_waited() const {
  return std::chrono::duration<double>(Clock::now() - asked_).count();
}

std::string Worker::take_errors() {
  std::string text = printable(std::exchange(errors_, {}), errors_kept);
  text.erase(text.find_last_not_of(" \n") + 1);
  return std::exchange(errors_cut_, false) ? "..." + text : text;
}

bool Worker::has_ended() {
  const bool ended = process_.ending().has_value();
  collect_output();
  output_.clear();
  return ended;
}

void Worker::collect_output() {
  drain(process_.output.reader, output_);
  drain(process_.errors.reader, errors_);
  if (errors_.size() <= errors_kept) return;
  errors_.erase(0, errors_.size() - errors_kept);
  errors_cut_ = true;
}

/// The next whole line that is not blank, without blanks around it or a byte order mark.
std::optional<std::string> Worker::next_line() {
  constexpr std::string_view blanks = " \t\r\n";
  if (output_.starts_with("\xEF\xBB\xBF")) output_.erase(0, 3);
  output_.erase(0, output_.find_first_not_of(blanks));
  const std::size_t end = output_.find('\n');
  if (end == std::string::npos) return {};
  std::string line = output_.substr(0, output_.find_last_not_of(blanks, end) + 1);
  output_.erase(0, end + 1);
  return line;
}

Reply Worker::read_reply(const std::string& line) {
  if (!has_read_request()) return reply_to_unasked(line);
  Reply reply = reply_in(line, obeys_constraints_);
  if (reply.kind != Reply::Kind::answer) return reply;
  if (const std::optional<std::string> extra = next_line()) return reply_to_unasked(*extra);
  has_answered_ = true;
  warn_of_unused(reply.unused_keys);
  return reply;
}

void Worker::warn_of_unused(const std::vector<std::string>& keys) {
  for (const std::string& key : keys) {
    if (unused_keys_.size() == detail::max_unused_keys) return;
    if (unused_keys_.insert(key).second) detail::warn_once(detail::unused_key_warning(key));
  }
}

Reply Worker::overdue(double timeout) const {
  const char* advice = "does it flush its output after each line?";
  if (!has_read_request()) advice = "it has not read the genome from its standard input";
  if (!output_.empty()) advice = "what it printed does not end with a newline";
  return {.kind = Reply::Kind::timeout,
          .complaint = fmt::format("gave no answer within problem.timeout, {} seconds ({})",
                                   timeout, advice)};
}

/// A parser may stop at the closing bracket, and leave the newline for later.
bool Worker::has_read_request() const { return unsent_.size() + process_.unread_input() <= 1; }

}  // namespace evoterra::fitness
