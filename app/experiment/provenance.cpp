#include "experiment/provenance.h"

#include <fmt/chrono.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <thread>

#include "base/build_info.h"
#include "base/text.h"
#include "experiment/scene_sweep.h"
#include "gl/context.h"
#include "gpu/shader_folders.h"
#include "render/plugins.h"

namespace shadowlab {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(split(line, ':').back()));
  }
  return "unknown";
}

// It tells machines apart without naming them in a result that is published.
std::string host_tag() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return sha256(name.data()).substr(0, 8);
}

}  // namespace

Inputs with_program_files(Inputs inputs) {
  inputs.files.insert(inputs.files.end(), loaded_plugins().begin(), loaded_plugins().end());
  for (const fs::path& shaders : shader_folders()) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(shaders)) {
      // What counts of presets is in the config, which spells out every value.
      if (is_file(entry.path()) && !is_json_file(entry.path())) inputs.files.push_back(entry.path());
    }
  }
  std::ranges::sort(inputs.files);
  return inputs;
}

Plan plan_of(const Config& config, const Inputs& inputs) {
  Plan plan{.row_keys = config.swept,
            .baseline = config.baseline,
            .repeats = config.repeats,
            .start = config.start,
            .frames = config.frames,
            .sets_first_frame_apart = config.sets_first_frame_apart(),
            .sheet_frame = config.start + config.sheet_frame(),
            .skipped = inputs.skipped};
  if (const auto& reference = config.reference) {
    plan.scored_frames = (config.sheet_frame() - reference->first) / reference->every + 1;
    plan.reference_samples = reference->samples;
  }
  for (const Config::SweptValue& swept : config.scene_sweep) plan.scene_keys.push_back(swept.key);
  for (const Config::SceneEntry& scene : config.scenes) {
    plan.scenes.push_back({scene.name});
    if (!scene.rows.empty()) plan.own_baselines[plan.scenes.size() - 1] = scene.rows.front();
    for (const JsonNode& value : scene.values) plan.scenes.back().values.push_back(swept_text(value));
  }
  for (const auto& [label, spec] : config.rows) {
    plan.rows.push_back({label, spec.info().name});
    for (const std::string& key : config.swept) {
      plan.rows.back().values.push_back(spec.info().find_param(key) != nullptr ? to_text(spec.value(key))
                                                                               : "");
    }
  }
  return plan;
}

Json describe_machine(const Device& device, gl::Clock clock) {
  const gl::Driver driver = gl::driver();
  return {{"gl",
           {{"renderer", driver.renderer},
            {"vendor", driver.vendor},
            {"driver", driver.version},
            {"software", driver.is_software},
            {"debug", gl::debug_requested()},
            {"uniforms", device.shaders.carries_uniforms() ? "carried" : "plain"}}},
          {"cpu", {{"name", processor_name()}, {"threads", std::thread::hardware_concurrency()}}},
          {"clock", gl::name_of(clock)},
          {"host", host_tag()}};
}

Manifest start_manifest(const Config& config, const Inputs& inputs, Source source) {
  Json origin{{"started", fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))},
              {"version", build::kVersion},
              {"commit", build::kCommit},
              {"build_type", build::kType},
              {"code_sha256", build::kCodeHash},
              {"resumed", Json::array()},
              {"config", to_json(config)},
              {"scene_digests", inputs.scene_digests}};
  const fs::path own_file = config.file.empty() ? fs::path() : fs::weakly_canonical(config.file);
  for (const fs::path& input : inputs.files) {
    origin["inputs"].push_back({{"file", input}, {"sha256", sha256(read_file(input))}});
    if (input == own_file) origin["inputs"].back()["config"] = true;
  }
  return {plan_of(config, inputs), {std::move(source)}, std::move(origin)};
}

}  // namespace shadowlab
