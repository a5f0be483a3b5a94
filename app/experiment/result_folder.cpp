#include "experiment/result_folder.h"

#include <fmt/chrono.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <nlohmann/json.hpp>
#include <thread>

#include "base/build_info.h"
#include "base/error.h"
#include "base/text.h"
#include "experiment/csv.h"

namespace shadowlab {
namespace {

constexpr int kResultFormat = 1;
constexpr std::array kResultFiles{"manifest.json", "frames.csv", "passes.csv", "summary.csv", "compare.png"};

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(split(line, ':').back()));
  }
  return "unknown";
}

std::string sheet_name(std::size_t scene_index) {
  return scene_index == 0 ? "compare.png" : fmt::format("compare-{}.png", scene_index + 1);
}

CsvLine& add_quality(CsvLine& line, const Quality& quality) {
  return line.number(quality.rmse).number(quality.flip).number(quality.flicker);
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

ResultFolder::ResultFolder(fs::path folder, const Config& config, const Machine& machine,
                           const std::vector<fs::path>& inputs)
    : folder_(std::move(folder)),
      config_(config),
      machine_(machine),
      started_(fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))) {
  for (const fs::path& input : inputs) input_hashes_.emplace_back(input, sha256(read_file(input)));
  write_manifest(false);
  fs::remove(folder_ / "summary.csv");
  for (std::size_t scene = 0; fs::remove(sheet_file(scene));) ++scene;
  write_file(folder_ / "frames.csv",
             "scene,label,technique,repeat,frame,frame_ms,shadow_ms,triangles,reevaluated,rmse,flip,flicker,"
             "shadow_triangles,transitions,popping\n");
  write_file(folder_ / "passes.csv", "scene,label,repeat,frame,pass,ms\n");
}

fs::path ResultFolder::sheet_file(std::size_t scene_index) const {
  return folder_ / sheet_name(scene_index);
}

void ResultFolder::append(const char* name, const std::string& text) const {
  std::ofstream out(folder_ / name, std::ios::app | std::ios::binary);
  if (!(out << text).flush())
    throw Error("{}: cannot write: {}", (folder_ / name).string(), std::strerror(errno));
}

void ResultFolder::add_run(const std::string& scene, std::size_t row, int repeat, const Run& run) {
  const auto& [label, spec] = config_.rows[row];
  std::string frames;
  std::string passes;
  for (int frame = 0; frame < std::ssize(run.frames); ++frame) {
    const auto& [stats, quality, popping] = run.frames[frame];
    CsvLine line;
    line.text(scene).text(label).text(spec.info().name).integer(repeat).integer(frame);
    line.number(stats.frame_ms).number(stats.shadow_ms).integer(stats.triangles).number(stats.reevaluated);
    frames += add_quality(line, quality)
                  .integer(stats.shadow_triangles)
                  .integer(stats.transitions)
                  .number(popping)
                  .str();
    for (const gl::PassTime& pass : stats.passes) {
      passes += CsvLine()
                    .text(scene)
                    .text(label)
                    .integer(repeat)
                    .integer(frame)
                    .text(pass.name)
                    .number(pass.ms)
                    .str();
    }
    frame_ms_total_ += stats.frame_ms;
  }
  wall_ms_total_ += run.wall_ms;
  append("frames.csv", frames);
  append("passes.csv", passes);
}

void ResultFolder::finish(const std::vector<Summary>& summaries) {
  CsvLine header;
  header.plain(
      "scene,label,technique,frame_ms_median,frame_ms_p99,shadow_ms_median,shadow_ms_mean,speedup,speedup_"
      "low,"
      "speedup_high,memory_mb,rmse,flip,flicker,reevaluated");
  for (const std::string& name : config_.swept) header.text(name);
  std::string text = header.plain("triangles,triangles_step,transitions,popping").str();
  for (const Summary& s : summaries) {
    const auto& [label, spec] = config_.rows[s.row];
    CsvLine line;
    line.text(s.scene).text(label).text(spec.info().name).number(s.frame_ms_median).number(s.frame_ms_p99);
    line.number(s.shadow_ms_median).number(s.shadow_ms_mean);
    line.number(s.speedup.value).number(s.speedup.low).number(s.speedup.high).number(s.memory_mb);
    add_quality(line, s.quality).number(s.reevaluated);
    for (const std::string& name : config_.swept) {
      line.plain(spec.info().find_param(name) != nullptr ? to_text(spec.value(name)) : "");
    }
    text += line.integer(std::llround(s.triangles))
                .number(s.triangles_step)
                .number(s.transitions)
                .number(s.popping)
                .str();
  }
  write_file(folder_ / "summary.csv", text);
  write_manifest(true);
}

void ResultFolder::write_manifest(bool complete) const {
  const gl::Driver& driver = machine_.driver;
  Json manifest{
      {"format", kResultFormat},
      {"complete", complete},
      {"started", started_},
      {"version", build::kVersion},
      {"commit", build::kCommit},
      {"build_type", build::kType},
      {"gl",
       {{"renderer", driver.renderer},
        {"vendor", driver.vendor},
        {"driver", driver.version},
        {"software", driver.is_software},
        {"debug", gl::debug_requested()}}},
      {"cpu", {{"name", processor_name()}, {"threads", std::thread::hardware_concurrency()}}},
      {"clock", gl::name_of(machine_.clock)},
      {"clock_check", {{"frame_ms_total", frame_ms_total_}, {"wall_ms_total", wall_ms_total_}}},
      {"config", to_json(config_)},
  };
  for (const auto& [file, hash] : input_hashes_)
    manifest["inputs"].push_back({{"file", file}, {"sha256", hash}});
  write_file(folder_ / "manifest.json", manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace shadowlab
