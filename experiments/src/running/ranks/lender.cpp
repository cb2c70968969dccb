#include "running/ranks/lender.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

void Lender::receive(const Message& message) {
  if (message.tag == Tag::helper) {
    const auto rank = static_cast<int>(message.values[0]);
    helpers_.try_emplace(rank);
    for (const std::size_t number : cases_) network_.send({rank, Tag::open, {number}});
    count_slots();
  } else if (message.tag == Tag::ready) {
    const auto [number, slots] = message.values;
    if (slots == 0) return give_up(message.rank, number, message.bytes);
    if (cases_.contains(number)) helpers_.at(message.rank).borrower.slots[number] = slots;
    count_slots();
  } else {
    take_answer(message);
  }
}

void Lender::deal() {
  if (helpers_.empty()) return;
  update_cases();
  for (const std::uint64_t id : queue_.take_abandoned()) {
    if (loans_.contains(id)) network_.send({loans_.at(id).rank, Tag::cancel, {id}});
  }
  // A loan to each in turn, so that a small batch is spread evenly.
  for (bool has_lent = true; std::exchange(has_lent, false);) {
    for (auto& [rank, helper] : helpers_) {
      std::optional<ScoreQueue::Loan> loan = queue_.lend(helper.borrower);
      if (!loan) continue;
      has_lent = true;
      ++helper.borrower.loans;
      helper.borrower.evaluations += loan->evaluations;
      loans_[loan->id] = {rank, loan->case_number, loan->evaluations};
      network_.send({rank, Tag::score, {loan->id, loan->case_number}, std::move(loan->genomes)});
    }
  }
}

void Lender::update_cases() {
  const std::set<std::size_t> wanted = queue_.shared_cases();
  if (wanted == cases_) return;
  for (auto& [rank, helper] : helpers_) {
    for (const std::size_t number : cases_) {
      if (wanted.contains(number)) continue;
      helper.borrower.slots.erase(number);
      network_.send({rank, Tag::close, {number}});
    }
    for (const std::size_t number : wanted) {
      if (!cases_.contains(number)) network_.send({rank, Tag::open, {number}});
    }
  }
  cases_ = wanted;
  count_slots();
}

void Lender::take_answer(const Message& message) {
  constexpr int most_errors_in_a_row = 3;
  const std::uint64_t id = message.values[0];
  const Sent sent = loans_.extract(id).mapped();
  Helper& helper = helpers_.at(sent.rank);
  --helper.borrower.loans;
  helper.borrower.evaluations -= sent.evaluations;
  if (message.tag == Tag::unscored) {
    queue_.take_back(id);
    if (!message.bytes.empty() && ++helper.errors_in_a_row >= most_errors_in_a_row) {
      give_up(sent.rank, sent.case_number, message.bytes);
    }
    return;
  }

  auto [seconds, scores] = Reader(message.bytes).read<std::pair<double, std::vector<Score>>>();
  const auto is_lost = [](const Score& score) { return score.failed && !score.recovered; };
  if (!std::ranges::all_of(scores, is_lost)) {
    helper.answered_cases.insert(sent.case_number);
    helper.errors_in_a_row = 0;
  }
  // Until a node has given one answer, a failure may be its own fault and not the genome's.
  if (!helper.answered_cases.contains(sent.case_number)) return queue_.take_back(id);
  queue_.settle(id, std::move(scores), seconds);
}

void Lender::give_up(int rank, std::size_t case_number, const std::string& reason) {
  helpers_.at(rank).borrower.slots.erase(case_number);
  count_slots();
  constexpr std::size_t most_ranks_noted = 10;
  if (noted_ranks_.size() == most_ranks_noted || !noted_ranks_.insert(rank).second) return;
  note_(fmt::format("rank {} cannot score for case {}, so the others do its share: {}", rank,
                    case_number, reason));
}

void Lender::count_slots() {
  std::size_t sum = 0;
  for (const auto& [rank, helper] : helpers_) {
    std::size_t most = 0;
    for (const auto& [number, slots] : helper.borrower.slots) most = std::max(most, slots);
    sum += most;
  }
  queue_.expect_borrowers(sum, [&network = network_] { network.wake(); });
}

}  // namespace evoterra::detail
