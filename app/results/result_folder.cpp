#include "results/result_folder.h"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>
#include <regex>

#include "base/error.h"
#include "base/json.h"

namespace shadowlab {
namespace {

constexpr std::array kResultFiles{"manifest.json", "frames.csv",   "passes.csv",
                                  "summary.csv",   "failures.csv", "compare.png"};

// In the order in which a record holds them. One from an earlier release ends sooner.
template <class Record>
auto measures_of(Record& frame) {
  auto& quality = frame.quality;
  return std::array{
      &quality.rmse,         &quality.flip,     &quality.flicker,           &quality.wrong_pixels,
      &frame.popping,        &frame.ages.mean,  &frame.ages.young,          &frame.stats.cpu_ms,
      &frame.stats.lookups,  &quality.rmse_lit, &frame.stats.shadow_cpu_ms, &frame.motion_px,
      &frame.stats.ray_tests};
}

Json frame_json(const FrameRecord& frame) {
  const FrameStats& stats = frame.stats;
  Json passes = Json::array();
  for (const PassTime& pass : stats.passes) passes.push_back({pass.name, pass.is_shadow, pass.ms});
  Json measures = Json::array();
  for (const std::optional<double>* measure : measures_of(frame))
    measures.push_back(*measure ? Json(**measure) : Json());
  return {stats.frame_ms,    stats.shadow_ms,   stats.triangles, stats.shadow_triangles,
          stats.transitions, stats.reevaluated, passes,          measures};
}

FrameRecord read_frame(const Json& json) {
  FrameRecord frame{{.frame_ms = json.at(0),
                     .shadow_ms = json.at(1),
                     .triangles = json.at(2),
                     .shadow_triangles = json.at(3),
                     .transitions = json.at(4),
                     .reevaluated = json.at(5)}};
  for (const Json& pass : json.at(6)) frame.stats.passes.push_back({pass.at(0), pass.at(1), pass.at(2)});
  std::size_t index = 0;
  for (std::optional<double>* measure : measures_of(frame)) {
    if (index == json.at(7).size()) break;
    if (const Json& value = json.at(7).at(index++); !value.is_null()) *measure = value.get<double>();
  }
  return frame;
}

void add_matching(std::vector<fs::path>& files, const fs::path& folder, const char* pattern) {
  const std::regex names(pattern);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (std::regex_match(entry.path().filename().string(), names)) files.push_back(entry.path());
  }
}

}  // namespace

void require_no_result(const fs::path& folder) {
  if (is_file(folder)) throw InputError("{}: this is a file; --out names a folder", folder.string());
  for (const char* name : kResultFiles) {
    if (is_file(folder / name)) {
      throw InputError("{}: already holds a result ({}); choose another folder, or add --force to replace it",
                       folder.string(), name);
    }
  }
}

fs::path next_superseded(const fs::path& folder) {
  fs::path place;
  for (int n = 1; place.empty() || fs::exists(place); ++n) place = folder / "superseded" / std::to_string(n);
  return place;
}

fs::path ResultFolder::record_file(const RunId& id) const {
  return path_ / "runs" / fmt::format("{}-{}-{}-{}.run.json", id.source, id.scene, id.row, id.repeat);
}

fs::path ResultFolder::sheet_file(std::size_t scene) const {
  return path_ / (scene == 0 ? "compare.png" : fmt::format("compare-{}.png", scene + 1));
}

fs::path ResultFolder::picture_file(std::size_t source, std::size_t scene, std::optional<std::size_t> row,
                                    bool is_map) const {
  return path_ / "runs" /
         fmt::format("{}-{}-{}.{}.png", source, scene, row ? std::to_string(*row) : "reference",
                     is_map ? "map" : "image");
}

void ResultFolder::store(const RunId& id, const Run& run) const {
  Json json{{"failure", run.failure},
            {"memory_mb", run.memory_mb},
            {"wall_ms", run.wall_ms},
            {"frames", Json::array()}};
  if (run.first_frame_ms) json["first_frame_ms"] = *run.first_frame_ms;
  for (const FrameRecord& frame : run.frames) json["frames"].push_back(frame_json(frame));
  write_file(record_file(id), json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::optional<Run> ResultFolder::load(const RunId& id) const {
  if (!is_file(record_file(id))) return std::nullopt;
  try {
    const Json json = Json::parse(read_file(record_file(id)));
    Run run{.memory_mb = json.at("memory_mb"), .wall_ms = json.at("wall_ms"), .failure = json.at("failure")};
    if (json.contains("first_frame_ms")) run.first_frame_ms = json.at("first_frame_ms").get<double>();
    for (const Json& frame : json.at("frames")) run.frames.push_back(read_frame(frame));
    return run;
  } catch (const Json::exception&) {
    return std::nullopt;  // A power cut can leave a file empty. The run is made again.
  }
}

bool ResultFolder::has_finished(const RunId& id) const {
  const std::optional<Run> run = load(id);
  return run && run->failure.empty();
}

std::vector<fs::path> ResultFolder::files() const {
  std::vector<fs::path> found;
  // Left without their manifest, the records would pass for another experiment's.
  add_matching(found, path_ / "runs", R"(\d+-\d+-[-\w]+\.(run\.json|image\.png|map\.png))");
  if (!is_file(path_ / "manifest.json")) return found;
  add_matching(found, path_ / "plots", R"(\d+-\w*-\w+\.(pdf|svg)|table\.tex)");
  add_matching(found, images(), R"(s\d+-r\d+-.*\.(png|mp4))");
  add_matching(
      found, path_,
      R"(compare(-\d+)?\.png|(frames|passes|summary|failures|leaderboard(_scenes|_settings|_views)?)\.csv|(report|leaderboard)\.html)");
  return found;
}

void ResultFolder::clear() const {
  for (const fs::path& file : files()) fs::remove(file);
  if (is_file(path_ / "manifest.json")) remove_partial_files();
}

fs::path ResultFolder::set_aside() const {
  fs::path aside = next_superseded(path_);
  // The manifest is copied, so that whenever a kill comes, the records in both folders have theirs.
  write_file(aside / "manifest.json", read_file(path_ / "manifest.json"));
  for (const fs::path& file : files()) {
    const fs::path moved = aside / file.lexically_relative(path_);
    fs::create_directories(moved.parent_path());
    fs::rename(file, moved);
  }
  return aside;
}

void ResultFolder::remove_partial_files() const {
  std::vector<fs::path> partial;
  for (const fs::path& folder : {path_, path_ / "runs", images()})
    add_matching(partial, folder, R"(.*\.(png|json|csv)\.\d+\.partial)");
  for (const fs::path& file : partial) fs::remove(file);
}

}  // namespace shadowlab
