#include "doctor/doctor.h"

#include <nlohmann/json.hpp>
#include <regex>
#include <thread>

#include "base/build_info.h"
#include "base/error.h"
#include "base/text.h"
#include "doctor/apart.h"
#include "doctor/machine.h"
#include "doctor/technique_exam.h"
#include "gl/context.h"
#include "gpu/shader_folders.h"
#include "report/report.h"

namespace shadowlab::doctor {
namespace {

constexpr unsigned kMostSeconds = 600;  // Of one step.

// Messages name files, and a folder's name may be its owner's. Only the files' own names stay.
void drop_folders(Json& faults) {
  for (Json& fault : faults) {
    std::string text = fault;
    std::vector<fs::path> known = shader_folders();
    known.push_back(data_dir());
    for (const fs::path& folder : known) {
      const std::string start = folder.string() + "/";
      for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at))
        text.erase(at, start.size());
    }
    fault = std::regex_replace(text, std::regex(R"((^|[\s"'(])/[^\s:]*/)"), "$1");
  }
}

Work on_own_context(const Options& options, const std::function<Json(Device&)>& work) {
  return [&options, work] {
    const gl::HeadlessContext context(options.device);
    Device device;
    return work(device);
  };
}

Json run_alone(const Work& work) {
  Json answer;
  run_apart({work}, 1, kMostSeconds, [&](std::size_t, Json result) { answer = std::move(result); });
  return answer;
}

// Prints how a step went, and adds it to what is known of its subject.
void record(const std::string& step, Json result, Json& known) {
  drop_folders(result["faults"]);
  fmt::print("{} {}\n", result["faults"].empty() ? "pass" : "FAIL", step);
  Json faults = known.contains("faults") ? known["faults"] : Json::array();
  for (const Json& fault : result["faults"]) {
    fmt::print("  {}\n", fault.get<std::string>());
    faults.push_back(fault);
  }
  known.update(result);
  known["faults"] = faults;
}

Verdict verdict_on(const Json& findings, bool is_of_all) {
  const Json& machine = findings["machine"];
  std::vector<std::string> failed;
  for (const auto& [name, result] : findings["techniques"].items()) {
    if (!result["faults"].empty()) failed.push_back(name);
  }
  if (!machine["faults"].empty()) {
    const std::string fault = machine["faults"][0];
    return {false, "This machine's figures CANNOT be trusted: " + fault.substr(0, fault.find('\n'))};
  }
  if (!failed.empty())
    return {false, fmt::format("This machine's figures CANNOT be trusted: {} failed.", join(failed, ", "))};
  return {true,
          fmt::format("This machine's figures can be trusted{}{}.", is_of_all ? "" : " for these techniques",
                      machine["driver"]["software"] ? ", though its times are a software renderer's" : "")};
}

}  // namespace

Verdict run(const Options& options) {
  std::vector<const TechniqueInfo*> techniques;
  for (const std::string& name : options.techniques) techniques.push_back(&TechniqueSpec(name).info());
  if (techniques.empty()) techniques = all_techniques();
  Json findings{{"format", 1},
                {"version", build::kVersion},
                {"commit", build::kCommit},
                {"techniques", Json::object()}};
  const auto write = [&](const Verdict& verdict) {
    findings["trusted"] = verdict.is_trusted;
    findings["verdict"] = verdict.line;
    write_file(options.out / "doctor.json", findings.dump(1) + "\n");
    write_file(options.out / "doctor.html", html_page(findings, {"dom.js", "doctor.js"}));
    return verdict;
  };
  // So that a machine that freezes leaves what was found until then.
  const Verdict unfinished{false, "The examination did not finish."};
  write(unfinished);

  record("the driver and its clocks",
         run_alone(
             on_own_context(options, [&](Device& device) { return examine_machine(device, options.clock); })),
         findings["machine"]);
  const Json machine = findings["machine"];
  if (!machine.contains("clock")) return write(verdict_on(findings, false));
  const gl::Clock clock = machine["clock"] == gl::name_of(gl::Clock::kGpuQueries) ? gl::Clock::kGpuQueries
                                                                                  : gl::Clock::kFencedWall;
  // It draws with pcss, whose faults its own step reports.
  const Json sizing = run_alone(on_own_context(options, [](Device& device) {
    return Json{{"scale", benchmark_scale(device)}};
  }));
  const ivec2 size = kSmallestBenchmark * sizing.value("scale", 1);
  findings["benchmark"] = {
      {"scene", kBenchmarkScene}, {"size", {size.x, size.y}}, {"frames", kBenchmarkFrames}};
  std::vector<Work> shadows;
  std::vector<Work> frames;
  for (const TechniqueInfo* technique : techniques) {
    findings["techniques"][technique->name] = {{"faults", Json::array()}};
    shadows.push_back(
        on_own_context(options, [=](Device& device) { return examine_shadows(device, *technique, clock); }));
    frames.push_back(on_own_context(
        options, [=](Device& device) { return examine_frames(device, *technique, clock, size); }));
  }
  const auto run_all = [&](const std::vector<Work>& works, std::size_t at_once, const char* what) {
    run_apart(works, at_once, kMostSeconds, [&](std::size_t index, Json result) {
      const std::string& name = techniques[index]->name;
      record(fmt::format("{}: {}", name, what), std::move(result), findings["techniques"][name]);
      write(unfinished);
    });
  };
  // Compiling shaders takes one core. What is timed runs alone.
  run_all(shadows, std::clamp(std::thread::hardware_concurrency(), 1U, 4U), "its shadows");
  run_all(frames, 1, "its frames");
  return write(verdict_on(findings, options.techniques.empty()));
}

}  // namespace shadowlab::doctor
