// shadowlab check
#include <fmt/format.h>

#include <map>

#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "experiment/conformance.h"
#include "gl/context.h"
#include "import/scene_reader.h"

namespace shadowlab::cli {
namespace {

struct CheckOptions {
  std::string file;
  AssetOption assets;
  std::vector<std::string> specs;
  std::vector<std::string> skipped;
  std::optional<int> device;
  ClockOption clock;
};

const char* motion_word(bool moves) {
  return moves ? "moving" : "still";
}

std::string describe(const LodChain& chain) {
  std::vector<std::string> levels;
  for (const LodChain::Level& level : chain.levels) {
    std::size_t triangles = 0;
    for (const Part& part : pose_objects(level.objects, 0)) triangles += part.mesh->triangles.size();
    levels.push_back(fmt::format("{} triangles from {:g}", triangles, level.distance));
  }
  return join(levels, ", ");
}

void describe(const Scene& scene) {
  const Snapshot start = scene.at(0);
  std::size_t triangles = 0;
  std::size_t masked = 0;
  std::size_t without_shadow = 0;
  for (const Part& part : start.parts) {
    triangles += part.mesh->triangles.size();
    without_shadow += part.casts_shadow ? 0 : part.mesh->triangles.size();
    masked += part.material->mask ? part.mesh->triangles.size() : 0;
  }
  std::vector<bool> moves;
  std::vector<const LodChain*> chains;
  std::map<const LodChain*, int> copies;
  int objects = 0;
  int moving = 0;
  for (const SceneObject& object : scene.objects) {
    moves.push_back(object.moves() || (object.parent >= 0 && moves[object.parent]));
    objects += object.is_drawn() ? 1 : 0;
    if (object.chain && copies[object.chain.get()]++ == 0) chains.push_back(object.chain.get());
    moving += object.is_drawn() && moves.back() ? 1 : 0;
  }
  fmt::print("scene {}\n", scene.name);
  if (!scene.description.empty()) fmt::print("  {}\n", scene.description);
  fmt::print("  camera: {}, {} frames a second\n", motion_word(scene.camera.moves()), scene.fps);
  for (const SceneLight& light : scene.lights) {
    fmt::print("  light: {}, {}\n", name_of(light.type), motion_word(light.moves()));
  }
  fmt::print("  objects: {}, {} moving\n  triangles: {}, {} alpha-masked\n", objects, moving, triangles,
             masked);
  if (without_shadow > 0) fmt::print("  triangles that cast no shadow: {}\n", without_shadow);
  for (const LodChain* chain : chains)
    fmt::print("  LOD chain, {} times: {}\n", copies[chain], describe(*chain));
  if (start.parts.empty()) return;
  const dvec3 size = start.bounds.size();
  fmt::print("  extent: {:.4g} x {:.4g} x {:.4g}\n", size.x, size.y, size.z);
}

void describe(const Config& config) {
  check_inputs(config);
  fmt::print("config {}\n", config.file.stem().string());
  for (const Config::SceneEntry& scene : config.scenes) fmt::print("  scene: {}\n", scene.name);
  for (const auto& [label, spec] : config.rows) fmt::print("  row: {} = {}\n", label, spec.text());
  fmt::print(
      "  baseline: {}\n  runs: {}, each of {} frames from frame {} at {}x{}, after {} of warm-up and {} of "
      "lead-in\n",
      config.rows[config.baseline].label, config.scenes.size() * config.rows.size() * config.repeats,
      config.frames, config.start, config.size.x, config.size.y, config.warmup, config.lead_frames());
  if (const auto& reference = config.reference) {
    fmt::print("  reference: {} samples, every {} frames from frame {}\n", reference->samples,
               reference->every, config.start + reference->first);
  } else {
    fmt::print("  reference: none, so the quality columns stay empty\n");
  }
}

void check_techniques(const CheckOptions& options) {
  std::vector<TechniqueSpec> specs;
  for (const std::string& text : options.specs) specs.push_back(parse_spec(text));
  for (const TechniqueInfo* technique : all_techniques()) {
    if (options.specs.empty() && !technique->plugin.empty()) specs.emplace_back(technique->name);
  }
  if (specs.empty()) throw InputError("check needs a FILE, -t SPEC or --plugin FILE.so");
  const gl::HeadlessContext context(options.device);
  Device device;
  const gl::Clock clock = choose_clock(device, options.clock.chosen());
  int failures = 0;
  for (const TechniqueSpec& spec : specs) {
    for (const ConformanceCase& one : conformance_cases(spec)) {
      if (std::ranges::count(options.skipped, one.check) > 0) continue;
      const std::string fault = run_conformance_case(device, one, clock);
      fmt::print("{} {} {} {}{}\n", fault.empty() ? "pass" : "FAIL", one.spec.text(), name_of(one.light),
                 one.check, fault.empty() ? "" : ": " + fault);
      failures += fault.empty() ? 0 : 1;
    }
  }
  if (failures > 0) throw Error("{} conformance checks failed", failures);
}

void check(const CheckOptions& options) {
  if (options.file.empty()) return check_techniques(options);
  if (extension_of(options.file) == ".so")
    throw InputError("{0}: a plug-in is checked by: shadowlab check --plugin {0}", options.file);
  const std::vector<fs::path> assets = options.assets.folders();
  const fs::path file = find_scene(options.file, assets);
  if (is_json_file(file)) {
    const JsonNode root = JsonNode::load(file);
    if (root.find("techniques") || root.find("scenes")) return describe(read_config(root, assets));
  }
  describe(load_scene(file, assets));
}

}  // namespace

void add_check(CLI::App& app) {
  const auto options = std::make_shared<CheckOptions>();
  CLI::App& command = *app.add_subcommand(
      "check", "Validate a scene or config without GL, or run the conformance suite on techniques");
  command.add_option("FILE", options->file, "A config, a scene, a built-in scene's name, or a model");
  command
      .add_option("-t,--technique", options->specs,
                  "Run the suite on this. Default: the techniques of each --plugin")
      ->type_name("SPEC")
      ->allow_extra_args(false)
      ->excludes("FILE");
  command.add_option("--skip", options->skipped, "Leave this check of the suite out; may be repeated")
      ->type_name("CHECK")
      ->allow_extra_args(false)
      ->check(CLI::IsMember(conformance_checks()))
      ->excludes("FILE");
  add_device_option(command, options->device);
  options->clock.add_to(command, "The clock that the suite's frames are timed with");
  options->assets.add_to(command);
  command.callback([options] { check(*options); });
}

}  // namespace shadowlab::cli
