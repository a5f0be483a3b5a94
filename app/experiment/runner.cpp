#include "experiment/runner.h"

#include "base/error.h"
#include "base/progress.h"
#include "experiment/sheet.h"
#include "measure/image_files.h"
#include "scene/scene_reader.h"

namespace shadowlab {
namespace {

std::string caption_of(const Summary& summary) {
  std::string caption = fmt::format("shadow {:.3g} ms", summary.shadow_ms_mean);
  if (summary.shadow_ms_mean >= 100) caption = fmt::format("shadow {:.0f} ms", summary.shadow_ms_mean);
  if (summary.quality.rmse) caption += fmt::format("   RMSE {:.4f}", *summary.quality.rmse);
  if (summary.quality.flip) caption += fmt::format("   FLIP {:.4f}", *summary.quality.flip);
  return caption;
}

// Found now rather than in the middle of the experiment.
void require_driver_limits(const Config& config, const gl::Driver& driver) {
  for (const auto& [label, spec] : config.rows) {
    const int map_size =
        spec.info().find_param("map_size") != nullptr ? std::get<int>(spec.value("map_size")) : 0;
    const int edge = std::max({config.size.x, config.size.y, map_size});
    if (edge > driver.max_texture_edge) {
      throw InputError("{}: {} pixels is over this GL driver's limit of {} a side", label, edge,
                       driver.max_texture_edge);
    }
  }
}

class Runner {
 public:
  Runner(const Config& config, const RunOptions& options, const std::vector<fs::path>& inputs)
      : config_(config),
        out_(options.out),
        outcome_{{gl::driver(), options.clock ? *options.clock : trustworthy_clock(device_)}},
        folder_(out_, config, outcome_.machine, inputs) {}

  Outcome run() {
    for (const Config::SceneEntry& scene : config_.scenes) {
      constexpr double kRaysLikeAFrame = 5;  // Per pixel, roughly, on a software renderer.
      progress_.expect(scene.name + ": tracing", std::ssize(frames_to_trace(config_)),
                       1 + config_.reference.value_or(Config::Reference{}).samples / kRaysLikeAFrame);
      for (const Config::Row& row : config_.rows) {
        progress_.expect(
            scene.name + ": " + row.label,
            std::int64_t{config_.repeats} * (std::max(config_.warmup, kLeastWarmup) + config_.frames));
      }
    }
    for (std::size_t scene = 0; scene < config_.scenes.size(); ++scene) run_scene(scene);
    folder_.finish(outcome_.summaries);
    return outcome_;
  }

 private:
  void run_scene(std::size_t index) {
    const std::string& name = config_.scenes[index].name;
    const Scene scene = load_scene(config_.scenes[index].file, config_.asset_dirs);
    const GpuScene gpu_scene(scene);
    Truth truth(device_, gpu_scene, config_, out_, [&] { progress_.step(name + ": tracing"); });

    // Every row runs once in each repeat, and the order turns, so a drift in speed falls on all alike.
    const std::size_t rows = config_.rows.size();
    std::vector<Tally> tallies(rows);
    std::vector<Picture> pictures(std::min(rows, kMostSheetColumns));
    for (int repeat = 0; repeat < config_.repeats; ++repeat) {
      for (std::size_t turn = 0; turn < rows; ++turn) {
        const std::size_t row = (turn + repeat) % rows;
        const std::string step = name + ": " + config_.rows[row].label;
        Renderer renderer(device_, gpu_scene, config_.rows[row].spec, config_.size, outcome_.machine.clock);
        Run run = measure_run(renderer, scene, config_, truth, [&] { progress_.step(step); });
        folder_.add_run(name, row, repeat, run);
        tallies[row].add(run);
        if (row < pictures.size()) pictures[row] = std::move(run.picture);
      }
    }

    Sheet sheet = start_sheet(name, truth);
    for (std::size_t row = 0; row < rows; ++row) {
      Summary& summary = outcome_.summaries.emplace_back(tallies[row].summarise(tallies[config_.baseline]));
      summary.scene = name;
      summary.row = row;
      if (row >= pictures.size()) continue;
      sheet.techniques.push_back({config_.rows[row].label, caption_of(summary),
                                  std::move(pictures[row].image), std::move(pictures[row].error)});
    }
    save_color(folder_.sheet_file(index), draw_sheet(sheet, font_));
  }

  Sheet start_sheet(const std::string& scene, Truth& truth) const {
    Sheet sheet{fmt::format("{}, frame {}, {}x{}. Mean times over {} frames on {}.", scene,
                            config_.sheet_frame(), config_.size.x, config_.size.y, config_.frames,
                            outcome_.machine.driver.renderer)};
    if (config_.reference) {
      const int scored = (config_.sheet_frame() - config_.reference->first) / config_.reference->every + 1;
      sheet.title +=
          scored == 1 ? " Errors of this frame." : fmt::format(" Mean errors of {} frames.", scored);
      TruthFrame frame = truth.load(config_.sheet_frame());
      sheet.reference = {"reference", fmt::format("ray traced, {} samples", config_.reference->samples),
                         std::move(frame.image), std::move(frame.visibility.front())};
    }
    return sheet;
  }

  const Config& config_;
  fs::path out_;
  Font font_;
  Device device_;
  Outcome outcome_;
  ResultFolder folder_;
  Progress progress_;
};

}  // namespace

Outcome run_experiment(const Config& config, const RunOptions& options) {
  if (!options.force || is_file(options.out)) require_no_result(options.out);
  std::vector<fs::path> inputs = check_inputs(config);
  // Shaders are read at run time, so the commit alone does not say which ones ran.
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(data_dir() / "glsl")) {
    if (is_file(entry.path())) inputs.push_back(entry.path());
  }
  std::ranges::sort(inputs);
  const gl::HeadlessContext context;
  require_driver_limits(config, gl::driver());
  return Runner(config, options, inputs).run();
}

}  // namespace shadowlab
