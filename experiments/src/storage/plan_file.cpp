#include "storage/plan_file.hpp"

#include <memory>
#include <stdexcept>

#include "storage/frames.hpp"
#include "storage/plan_limits.hpp"

namespace evoterra::detail {

void write_plan(TemporaryFile& temporary, const SweepDefinition& definition) {
  constexpr std::size_t block = std::size_t{1} << 20U;
  std::string bytes;
  append_frame(bytes, FrameKind::plan, bytes_of(definition.plan));
  for (std::size_t number = 0; number < definition.plan.case_count(); ++number) {
    if (!definition.plan.stores_case(number)) continue;
    append_frame(bytes, FrameKind::case_row, bytes_of(definition.case_row(number)));
    if (bytes.size() > block) temporary.write(std::exchange(bytes, {}));
  }
  temporary.write(bytes);
}

std::optional<SweepDefinition> read_plan(OpenFile file) {
  struct Cases {
    OpenFile file;
    std::vector<std::uint64_t> offsets;
  };
  const auto cases = std::make_shared<Cases>(Cases{std::move(file)});
  std::optional<SweepPlan> plan;
  const auto skip_absent_cases = [&, &offsets = cases->offsets] {
    while (offsets.size() < plan->case_count() && !plan->stores_case(offsets.size())) {
      offsets.push_back(0);
    }
  };
  const bool intact = scan_frames(cases->file, [&](const Frame& frame, std::uint64_t offset) {
    if (offset == 0 && frame.kind == FrameKind::plan) {
      plan = frame.try_as<SweepPlan>();
      if (plan && !is_within_limits(*plan)) plan.reset();
      if (plan) skip_absent_cases();
      return plan.has_value();
    }
    if (!plan || frame.kind != FrameKind::case_row) return false;
    cases->offsets.push_back(offset);
    skip_absent_cases();
    const std::optional<CaseRow> row = frame.try_as<CaseRow>();
    return row && row->values.size() == plan->swept_keys.size();
  });
  if (!intact || !plan || plan->case_count() != cases->offsets.size()) return std::nullopt;

  return SweepDefinition{
      std::move(*plan), [cases](std::size_t number) {
        const auto frame = read_frame(cases->file, cases->offsets.at(number));
        if (frame) return frame->as<CaseRow>();
        throw std::runtime_error(cases->file.path().string() + ": changed while it was read");
      }};
}

}  // namespace evoterra::detail
