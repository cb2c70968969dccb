#pragma once

#include <cstdint>
#include <filesystem>
#include <stop_token>
#include <unordered_map>
#include <vector>

#include "storage/frames.hpp"
#include "storage/records.hpp"
#include "storage/source.hpp"

namespace evoterra::detail {

inline constexpr std::string_view part_extension = ".part";

/// A path for a new part.
std::filesystem::path new_part(const std::filesystem::path& folder);

/// Joins parts of like size when they have piled up, so that few remain and each run is copied only
/// a few times. Safe beside other writers and readers.
void compact_parts(const std::filesystem::path& folder, const std::stop_token& stop);

/// The parts that a folder held when this was made.
class Parts final : public Source {
 public:
  explicit Parts(const std::filesystem::path& folder);

  bool empty() const { return parts_.empty(); }

  void scan(const SweepPlan& plan, const Visitor& visit, Columns& columns,
            std::vector<std::string>& damage) override;
  RunRow row(std::uint64_t place) const override { return frame(place).as<Head>().row; }
  void history(std::uint64_t place, const HistoryVisitor& visit) const override;
  std::vector<Improvement> improvements(std::uint64_t place) const override;
  void evaluations(std::uint64_t place, const EvaluationVisitor& visit) const override;
  std::string last_state(std::uint64_t place) const override;
  Collections collections(std::uint64_t place) const override;
  std::string models(std::uint64_t place) const override;
  std::vector<Artifact> artifacts(std::uint64_t /*place*/) const override { return {}; }
  bool has_artifacts() const override { return false; }

  /// Whether every stretch of this history is here.
  bool holds(const History& history) const;

  /// Removes the parts whose runs are all in the plan that they were scanned for.
  void remove(bool keep_histories) const;

 private:
  struct Part {
    OpenFile file;
    bool has_foreign_runs = false;
    bool has_histories = false;
  };

  /// The start of a RunRecord.
  struct Head {
    RunKey key;
    RunRow row;

    static auto fields(auto& self) { return std::tie(self.key, self.row); }
  };

  Frame frame(std::uint64_t place) const;
  void for_each_stretch(std::uint64_t place,
                        const std::function<void(const Stretch&)>& visit) const;

  std::vector<Part> parts_;
  std::unordered_map<std::uint64_t, std::uint64_t> stretches_;  ///< From checksum to place.
};

}  // namespace evoterra::detail
