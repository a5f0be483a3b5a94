#include "experiment/runner.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/progress.h"
#include "experiment/frame_saver.h"
#include "experiment/run.h"
#include "experiment/scene_loader.h"
#include "experiment/truth.h"
#include "gl/context.h"
#include "measure/image_files.h"
#include "render/frame_memory.h"
#include "results/csv.h"
#include "results/folder_lock.h"

namespace shadowlab {
namespace {

// Found now rather than in the middle of the experiment.
void require_driver_limits(const Config& config, const gl::Driver& driver) {
  const auto require = [&](const std::string& name, int edge) {
    if (edge > driver.max_texture_edge) {
      throw InputError("{}: {} pixels is over this GL driver's limit of {} a side", name, edge,
                       driver.max_texture_edge);
    }
  };
  for (const Config::SceneEntry& scene : config.scenes) {
    require(scene.name, std::max(config.size_of(scene).x, config.size_of(scene).y));
    require_frame_memory(config.size_of(scene), 1, config.reference.has_value());
  }
  for (const auto& [label, spec] : config.rows) {
    if (spec.info().find_param("map_size") != nullptr) require(label, std::get<int>(spec.value("map_size")));
  }
}

void require_resumable(const fs::path& folder, const Manifest& stored, const Manifest& wanted) {
  std::string difference = wanted.difference_from(stored);
  const Shard& shard = stored.sources.front().shard;
  if (shard != wanted.sources.front().shard)
    difference = fmt::format("it is shard {}/{}", shard.index, shard.count);
  if (stored.sources.size() > 1) difference = "it is a merge; resume its shards";
  if (!difference.empty())
    throw InputError("{}: cannot resume: {}. --force starts again", folder.string(), difference);
}

std::vector<RunId> runs_on(const Plan& plan, const Shard& shard, std::size_t scene) {
  const std::vector<std::size_t> rows = plan.rows_of(shard, scene);
  std::vector<RunId> runs;
  for (int repeat = 0; repeat < plan.repeats; ++repeat) {
    for (const std::size_t row : Plan::in_turn(rows, repeat)) runs.push_back({0, scene, row, repeat});
  }
  return runs;
}

bool is_finished(const ResultFolder& folder, const Manifest& manifest) {
  for (std::size_t scene = 0; scene < manifest.plan.scenes.size(); ++scene) {
    for (const RunId& id : runs_on(manifest.plan, manifest.sources.front().shard, scene)) {
      if (!folder.has_finished(id)) return false;
    }
  }
  return true;
}

// The manifest to go on with. A ratio must not mix two machines' times, so on another machine a result either
// stands as it is, or starts again.
Manifest resume(const ResultFolder& folder, Manifest wanted) {
  Manifest stored = Manifest::load(folder.path());
  require_resumable(folder.path(), stored, wanted);
  folder.remove_partial_files();
  const Json changes = Json::diff(stored.sources.front().machine, wanted.sources.front().machine);
  if (changes.empty()) {
    const Json now = std::exchange(wanted.origin["started"], stored.origin.at("started"));
    wanted.origin["resumed"] = stored.origin.at("resumed");
    if (!stored.complete) wanted.origin["resumed"].push_back(now);
    return wanted;
  }
  const std::string cause =
      fmt::format("on another machine ({} differs)", changes[0].at("path").get<std::string>());
  if (is_finished(folder, stored)) {
    warn(fmt::format("{} was finished {}, and stands as it is", folder.path().string(), cause));
    return stored;
  }
  warn(fmt::format("{} was begun {}, so it starts again. The old runs are in {}", folder.path().string(),
                   cause, folder.set_aside().string()));
  return wanted;
}

class Runner {
 public:
  Runner(const Config& config, const Manifest& manifest, const ResultFolder& folder, Device& device,
         gl::Clock clock)
      : config_(config), manifest_(manifest), folder_(folder), device_(device), clock_(clock) {}

  void run() {
    std::vector<std::vector<RunId>> left(config_.scenes.size());
    for (std::size_t scene = 0; scene < left.size(); ++scene) {
      left[scene] = runs_on(manifest_.plan, shard(), scene);
      std::erase_if(left[scene], [&](const RunId& id) { return folder_.has_finished(id); });
      if (!left[scene].empty()) expect(left[scene]);
    }
    for (const std::vector<RunId>& runs : left) {
      if (!runs.empty()) run_scene(runs);
    }
  }

 private:
  const Shard& shard() const { return manifest_.sources.front().shard; }
  std::string name_of(const RunId& id) const {
    return config_.scenes[id.scene].name + ": " + config_.rows[id.row].label;
  }
  std::string tracing(std::size_t scene) const { return config_.scenes[scene].name + ": tracing"; }

  void expect(const std::vector<RunId>& runs) {
    constexpr double kRaysLikeAFrame = 5;  // Per pixel, roughly, on a software renderer.
    progress_.expect(tracing(runs.front().scene), std::ssize(frames_to_trace(config_)),
                     1 + manifest_.plan.reference_samples / kRaysLikeAFrame);
    for (const RunId& id : runs) {
      const bool has_lead_in = !config_.shadows_only || config_.rows[id.row].spec.temporal();
      const int drawn = (has_lead_in ? config_.lead_frames() : 0) + config_.frames;
      progress_.expect(name_of(id),
                       (id.repeat == 0 ? 2 : 1) * drawn + std::max(config_.warmup, kLeastWarmup));
    }
  }

  void run_scene(const std::vector<RunId>& runs) {
    const std::size_t index = runs.front().scene;
    std::optional<Scene> scene;
    std::optional<GpuScene> gpu_scene;
    std::optional<Truth> truth;
    kept_gbuffers_ = KeptGBuffers();
    const std::string scene_failure = failure_of([&] {
      if (digest_of(config_.scenes[index], scene.emplace(loader_.load(config_.scenes[index]))) !=
          manifest_.origin.at("scene_digests").at(index).get<std::string>()) {
        throw Error("the scene's files have changed since the experiment began");
      }
      gpu_scene.emplace(*scene);
      truth.emplace(device_, *gpu_scene, config_, config_.size_of(config_.scenes[index]), folder_.path(),
                    [&] { progress_.step(tracing(index)); });
      if (!config_.reference) return;
      const TruthFrame frame = truth->load(config_.start + config_.sheet_frame());
      save_color(folder_.picture_file(0, index, std::nullopt, false), frame.image);
      save_color(folder_.picture_file(0, index, std::nullopt, true),
                 visibility_picture(frame.visibility[frame.pictured_light()]));
    });
    for (const RunId& id : runs) {
      Run run;
      const std::string failure =
          scene_failure.empty() ? failure_of([&] { run = measure(id, *gpu_scene, *truth); }) : scene_failure;
      run.failure = failure;
      if (!failure.empty()) warn(fmt::format("{}, repeat {}, failed: {}", name_of(id), id.repeat, failure));
      folder_.store(id, run);
      append_run(folder_, manifest_, id, run);
    }
  }

  static std::string failure_of(const std::function<void()>& work) {
    try {
      work();
      return "";
    } catch (const WriteError&) {
      throw;
    } catch (const std::exception& error) {
      return error.what();
    }
  }

  std::unique_ptr<Renderer> renderer_for(const RunId& id, const GpuScene& scene, gl::Clock clock) {
    auto renderer = std::make_unique<Renderer>(device_, scene, config_.rows[id.row].spec,
                                               config_.size_of(config_.scenes[id.scene]), clock);
    if (config_.shadows_only) renderer->share_gbuffers(kept_gbuffers_);
    if (manifest_.origin.contains("suite")) renderer->keep_advice();  // Low presets are meant to be coarse.
    return renderer;
  }

  Run measure(const RunId& id, const GpuScene& scene, Truth& truth) {
    const std::vector<FrameRecord> replayed = replayed_frames(id, scene, truth);
    Run run = time_run(*renderer_for(id, scene, clock_), scene.scene(), config_,
                       [&, name = name_of(id)] { progress_.step(name); });
    add_replay(run, replayed);
    return run;
  }

  // From a repeat that has them already, or else from a replay. Its pictures are written before any record,
  // so a row that has a record has them.
  std::vector<FrameRecord> replayed_frames(const RunId& id, const GpuScene& scene, Truth& truth) {
    for (RunId other{0, id.scene, id.row}; other.repeat < config_.repeats; ++other.repeat) {
      if (std::optional<Run> run = folder_.load(other); run && run->failure.empty())
        return std::move(run->frames);
    }
    const std::unique_ptr<Renderer> renderer = renderer_for(id, scene, gl::Clock::kNone);
    FrameSaver saver(folder_.images(), config_, id.scene, id.row);
    ReplayHooks hooks{[&, name = name_of(id)] { progress_.step(name); }};
    if (manifest_.plan.owns(shard(), id.scene, id.row)) {
      hooks.on_saved_frame = [&](int frame, const Image<float>& error) {
        saver.save(*renderer, frame, error);
      };
    }
    Replay replay = replay_run(*renderer, scene.scene(), config_, truth, hooks);
    saver.make_videos(scene.scene().fps);
    if (id.row < config_.pictured_rows) {
      if (config_.reference)
        save_color(folder_.picture_file(0, id.scene, id.row, true),
                   error_picture(replay.picture.error, kFullScaleError));
      save_color(folder_.picture_file(0, id.scene, id.row, false), replay.picture.image);
    }
    return std::move(replay.frames);
  }

  const Config& config_;
  const Manifest& manifest_;
  const ResultFolder& folder_;
  Device& device_;
  gl::Clock clock_;
  SceneLoader loader_{config_};
  KeptGBuffers kept_gbuffers_;  // Of the scene in hand.
  Progress progress_;
};

}  // namespace

Outcome run_experiment(const Config& config, const RunOptions& options) {
  const bool resumes = options.resume && is_file(options.out / "manifest.json");
  const auto require_room = [&] {
    if ((!options.force && !resumes) || is_file(options.out)) require_no_result(options.out);
  };
  require_room();
  const Inputs inputs = with_program_files(check_inputs(config));
  const gl::HeadlessContext context(options.device);
  require_driver_limits(config, gl::driver());
  Device device;
  const gl::Clock clock = choose_clock(device, options.clock);
  Manifest manifest = start_manifest(config, inputs, {options.shard, describe_machine(device, clock)});

  if (!options.suite.is_null()) manifest.origin["suite"] = options.suite;

  const FolderLock lock(options.out);
  require_room();  // Another process may have finished there meanwhile.
  const ResultFolder folder(options.out);
  if (resumes) {
    manifest = resume(folder, manifest);
  } else {
    folder.clear();
  }
  manifest.save(options.out);
  write_run_tables(folder, manifest);
  Runner(config, manifest, folder, device, clock).run();
  return finish_result(folder, manifest, options.illustrate);
}

std::string list_runs(const Config& config, const Shard& shard) {
  const Plan plan = plan_of(config, check_inputs(config));
  std::string lines = "scene,label,spec,repeat,width,height,frames\n";
  for (std::size_t scene = 0; scene < plan.scenes.size(); ++scene) {
    const ivec2 size = config.size_of(config.scenes[scene]);
    for (const RunId& id : runs_on(plan, shard, scene)) {
      const auto& [label, spec] = config.rows[id.row];
      lines += CsvLine()
                   .text(plan.scenes[scene].name)
                   .text(label)
                   .text(spec.text())
                   .integer(id.repeat)
                   .integer(size.x)
                   .integer(size.y)
                   .integer(plan.frames)
                   .str();
    }
  }
  return lines;
}

}  // namespace shadowlab
