#include "doctor/doctor.h"

#include <nlohmann/json.hpp>
#include <regex>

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

// Runs one step on a context of its own, and prints how it went.
Json step(const std::string& name, const Options& options, const std::function<Json(Device&)>& work) {
  Json result = run_apart(
      [&] {
        const gl::HeadlessContext context(options.device);
        Device device;
        return work(device);
      },
      kMostSeconds);
  drop_folders(result["faults"]);
  fmt::print("{} {}\n", result["faults"].empty() ? "pass" : "FAIL", name);
  for (const Json& fault : result["faults"]) fmt::print("  {}\n", fault.get<std::string>());
  return result;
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

  const Json machine = findings["machine"] = step("the driver and its clocks", options, [&](Device& device) {
    return examine_machine(device, options.clock);
  });
  if (!machine.contains("clock")) return write(verdict_on(findings, false));
  const gl::Clock clock = machine["clock"] == gl::name_of(gl::Clock::kGpuQueries) ? gl::Clock::kGpuQueries
                                                                                  : gl::Clock::kFencedWall;
  // It draws with pcss, whose faults its own step reports.
  const Json sizing = run_apart(
      [&] {
        const gl::HeadlessContext context(options.device);
        Device device;
        return Json{{"scale", benchmark_scale(device)}};
      },
      kMostSeconds);
  const ivec2 size = kSmallestBenchmark * sizing.value("scale", 1);
  findings["benchmark"] = {
      {"scene", kBenchmarkScene}, {"size", {size.x, size.y}}, {"frames", kBenchmarkFrames}};
  for (const TechniqueInfo* technique : techniques) {
    write(unfinished);
    findings["techniques"][technique->name] = step(technique->name, options, [&](Device& device) {
      return examine_technique(device, *technique, clock, size);
    });
  }
  return write(verdict_on(findings, options.techniques.empty()));
}

}  // namespace shadowlab::doctor
