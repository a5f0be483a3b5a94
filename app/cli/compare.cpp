// shadowlab compare
#include "base/error.h"
#include "cli/commands.h"
#include "scene/scene_reader.h"

namespace shadowlab::cli {
namespace {

struct CompareOptions {
  std::string input;
  std::vector<std::string> specs;
  std::string size = "960x540";
  int frames = 0;
  int repeats = 3;
  int samples = 256;
  AssetOption assets;
  ExperimentOptions experiment;
};

void compare(const CompareOptions& options) {
  constexpr int kFramesToTime = 10;
  constexpr int kFramesToConverge = 60;
  Config config{.asset_dirs = options.assets.folders(),
                .size = parse_size(options.size),
                .frames = kFramesToTime,
                .warmup = kLeastWarmup,
                .repeats = options.repeats};
  for (const std::string& text : options.specs) {
    if (std::ranges::find(config.rows, text, &Config::Row::label) != config.rows.end()) {
      throw InputError("-t {}: given twice", text);
    }
    config.rows.push_back({text, parse_spec(text)});
    if (config.rows.back().spec.temporal()) config.frames = kFramesToConverge;
  }
  config.level_rows();
  if (options.frames > 0) config.frames = options.frames;
  config.reference = {.samples = options.samples, .every = 1, .first = config.frames - 1};
  const fs::path file = find_scene(options.input, config.asset_dirs);
  config.scenes.push_back({file.stem().string(), file});
  options.experiment.run(config);
}

}  // namespace

void add_compare(CLI::App& app) {
  const auto options = std::make_shared<CompareOptions>();
  CLI::App& command =
      *app.add_subcommand("compare", "Time and score techniques on one scene, and draw a sheet");
  command.add_option("INPUT", options->input, kInputHelp)->required();
  command
      .add_option("-t,--technique", options->specs, std::string(kSpecHelp) + ". The first is the baseline")
      ->type_name("SPEC")
      ->allow_extra_args(false)
      ->required();
  options->experiment.add_to(command);
  command.add_option("--size", options->size, "Of the images")->type_name("WxH")->capture_default_str();
  command
      .add_option("--frames", options->frames,
                  "Frames to time; the last is scored. Default: 10, or 60 with a temporal technique")
      ->check(CLI::Range(1, limits::kFrames));
  command.add_option("--repeats", options->repeats, "Runs of each technique")
      ->check(CLI::Range(1, limits::kRepeats))
      ->capture_default_str();
  const ParamInfo samples = TechniqueSpec("reference").param("samples");
  command.add_option("--samples", options->samples, "The reference's rays per pixel")
      ->check(CLI::Range(static_cast<int>(samples.low), static_cast<int>(samples.high)))
      ->capture_default_str();
  options->assets.add_to(command);
  command.callback([options] { compare(*options); });
}

}  // namespace shadowlab::cli
