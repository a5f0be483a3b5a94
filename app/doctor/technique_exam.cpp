#include "doctor/technique_exam.h"

#include "base/error.h"
#include "experiment/conformance.h"
#include "experiment/conformance_errors.h"
#include "experiment/known_errors.h"
#include "experiment/run.h"
#include "gl/traffic.h"
#include "import/scene_reader.h"
#include "measure/metrics.h"
#include "results/summary.h"

namespace shadowlab::doctor {
namespace {

Scene benchmark_scene() {
  return load_scene(data_dir() / "scenes" / fmt::format("{}.json", kBenchmarkScene), {});
}

Run timed(Renderer& renderer, const Scene& scene) {
  renderer.keep_advice();
  return time_run(renderer, scene, {.frames = kBenchmarkFrames, .warmup = 0}, [] {});
}

Summary summary_of(const Run& run) {
  Tally tally;
  tally.add(0, run);
  return tally.summarise(tally);
}

struct Exam {
  Device& device;
  const TechniqueInfo& technique;
  gl::Clock clock;
  ivec2 size{0};
  std::vector<std::string> faults;

  TechniqueSpec spec() const {
    return TechniqueSpec(technique.create ? technique.name : "hard+" + technique.name);
  }

  Json take(const std::vector<std::pair<const char*, Json (Exam::*)()>>& steps) {
    Json result;
    for (const auto& [name, step] : steps) {
      try {
        result[name] = (this->*step)();
      } catch (const Error& error) {
        faults.push_back(fmt::format("{}: {}", name, error.what()));
      }
    }
    result["faults"] = faults;
    return result;
  }

  Json conformance() {
    int passed = 0;
    std::vector<ConformanceCase> cases = conformance_cases(TechniqueSpec(technique.name));
    // Recovery takes hundreds of frames, so it is tried once.
    std::erase_if(cases, [&](const ConformanceCase& one) {
      return one.check == "recovers_after_motion" &&
             (one.light != conformance::usual_light(technique) || !one.spec.given().empty());
    });
    for (const ConformanceCase& one : cases) {
      const std::string fault = run_conformance_case(device, one, clock);
      if (!fault.empty())
        faults.push_back(fmt::format("{} under a {} light: {}", one.check, name_of(one.light), fault));
      passed += fault.empty() ? 1 : 0;
    }
    return {{"passed", passed}, {"checks", cases.size()}};
  }

  Json errors() {
    Json all = Json::object();
    for (const KnownError& error : measure_known_errors(device, technique)) {
      all[error.setting] = {{"rmse", error.rmse},
                            {"expected", error.on_record ? Json(*error.on_record) : Json()}};
      if (!error.holds())
        faults.push_back(fmt::format("its RMSE at {} is {:.4f}, and should be {:.4f}", error.setting,
                                     error.rmse, error.on_record.value_or(0)));
    }
    return all;
  }

  // The most in one steady frame, as it is drawn with timestamps. The GPU is idle as each starts.
  Json traffic() {
    constexpr int kSettling = 4;
    constexpr double kOrdinaryMs = 200;  // A longer frame is cut up for the watchdog's sake.
    const Scene scene = benchmark_scene();
    const GpuScene gpu_scene(scene);
    Renderer renderer(device, gpu_scene, spec(), size,
                      gl::timestamp_bits() > 0 ? gl::Clock::kGpuQueries : gl::Clock::kNone);
    renderer.keep_advice();
    renderer.count(Counts::kNothing);
    gl::TrafficCounter::Counts most;
    double longest_ms = 0;
    for (int frame = 0; frame < 2 * kSettling; ++frame) {
      glFinish();
      const gl::TrafficCounter counter;
      renderer.render(scene.time_of(frame));
      const auto [flushes, stalls] = gl::TrafficCounter::counts();
      const FrameStats stats = renderer.take_stats(true).back();
      if (frame < kSettling || stats.had_setup) continue;
      most = {std::max(most.flushes, flushes), std::max(most.stalls, stalls)};
      longest_ms = std::max(longest_ms, stats.frame_ms);
    }
    // The reference traces on the CPU, and so must read the G-buffer.
    if (technique.name != "reference" && (most.stalls > 0 || (most.flushes > 1 && longest_ms < kOrdinaryMs)))
      faults.push_back(fmt::format("a frame has {} flushes and {} stalls, which a rival's has not",
                                   most.flushes, most.stalls));
    return {{"flushes", most.flushes}, {"stalls", most.stalls}};
  }

  Json benchmark() {
    constexpr double kMostOverWall = 1.1;
    const Scene scene = benchmark_scene();
    const GpuScene gpu_scene(scene);
    Renderer renderer(device, gpu_scene, spec(), size, clock);
    const Run run = timed(renderer, scene);
    double total_ms = 0;
    for (const FrameRecord& frame : run.frames) total_ms += frame.stats.frame_ms;
    if (!(total_ms > 0 && total_ms < kMostOverWall * run.wall_ms))
      faults.push_back(
          fmt::format("its frames' times add up to {:.3g} ms, but {:.3g} ms went by", total_ms, run.wall_ms));
    Renderer reference(device, gpu_scene, TechniqueSpec("reference"), size);
    reference.render(scene.time_of(kBenchmarkFrames - 1));
    const Image<float> truth =
        mask_unreachable(reference.read_visibility(), reference.read_surfaces(), reference.snapshot().camera,
                         reference.snapshot().lights.front());
    const Summary summary = summary_of(run);
    return {{"shadow_ms", summary.shadow_ms_mean},
            {"shadow_cpu_ms", summary.shadow_cpu_ms_mean.value_or(0)},
            {"frame_ms", total_ms / kBenchmarkFrames},
            {"rmse", conformance::rmse_of(renderer.read_visibility(), truth)}};
  }
};

}  // namespace

int benchmark_scale(Device& device) {
  constexpr double kMostMs = 40;  // Of pcss at the next size, taken to be four times as slow.
  constexpr int kLargest = 8;
  const Scene scene = benchmark_scene();
  const GpuScene gpu_scene(scene);
  int scale = 1;
  for (; scale < kLargest; scale *= 2) {
    Renderer renderer(device, gpu_scene, TechniqueSpec("pcss"), scale * kSmallestBenchmark,
                      gl::Clock::kFencedWall);
    if (4 * summary_of(timed(renderer, scene)).shadow_ms_median > kMostMs) break;
  }
  return scale;
}

Json examine_shadows(Device& device, const TechniqueInfo& technique, gl::Clock clock) {
  return Exam{device, technique, clock}.take(
      {{"conformance", &Exam::conformance}, {"errors", &Exam::errors}});
}

Json examine_frames(Device& device, const TechniqueInfo& technique, gl::Clock clock, ivec2 size) {
  Exam exam{device, technique, clock, size};
  if (!exam.spec().supports(benchmark_scene())) return exam.take({});
  return exam.take({{"traffic", &Exam::traffic}, {"benchmark", &Exam::benchmark}});
}

}  // namespace shadowlab::doctor
