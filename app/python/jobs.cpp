// compare, run, bench and tune. Each writes its result folder, as the program does.
#include "jobs/jobs.h"

#include "base/error.h"
#include "jobs/arguments.h"
#include "python/bindings.h"
#include "python/session.h"
#include "report/leaderboard_files.h"
#include "report/result_sheets.h"
#include "results/csv.h"

namespace shadowlab::python {
namespace {

namespace py = pybind11;

struct Destination {
  fs::path out;
  bool force;
  bool resume;
  std::string clock;
  std::string shard;

  // In a turn.
  RunOptions options(const Json& suite = {}) const {
    if (force && resume) throw InputError("force and resume exclude each other");
    return {.out = out,
            .force = force,
            .resume = resume,
            .clock = parse_clock(clock),
            .device = leave_context(),
            .shard = parse_shard(shard),
            .suite = suite,
            .illustrate = sheet_writer()};
  }
};

Job job_of(std::vector<std::string> techniques, std::vector<fs::path> assets, std::optional<Size> size,
           std::optional<int> start, std::optional<int> lead_in, std::optional<int> frames,
           std::optional<int> repeats, int samples) {
  return {std::move(techniques),
          asset_folders(std::move(assets)),
          size ? std::optional(ivec2(size->first, size->second)) : std::nullopt,
          start,
          lead_in,
          frames,
          repeats,
          samples};
}

void run_to(const Destination& to, const Config& config, const Json& suite = {}) {
  const Outcome outcome = run_experiment(config, to.options(suite));
  if (!suite.is_null()) write_leaderboard(outcome, ResultFolder(to.out));
  require_no_failure(outcome, to.out);
}

void compare(const fs::path& scene, const Job& job, const Destination& to) {
  in_turn([&] { run_to(to, comparison(scene.string(), job)); });
}

void run_file(const fs::path& config, const std::vector<fs::path>& assets, const Destination& to) {
  in_turn([&] { run_to(to, load_config(config.string(), asset_folders(assets))); });
}

void run_text(const std::string& text, const std::vector<fs::path>& assets, const Destination& to) {
  in_turn([&] {
    Config config = read_config(JsonNode::parse(text, kDictName), asset_folders(assets));
    config.file.clear();
    run_to(to, config);
  });
}

void bench(const Job& job, const BenchOptions& options, const Destination& to) {
  in_turn([&] {
    const Benchmark wanted = benchmark(job, options);
    run_to(to, wanted.config, wanted.suite);
  });
}

void tune_to(const fs::path& scene, const Job& job, const SearchOptions& search, const Destination& to) {
  in_turn([&] { require_front(tune(tuning_of(scene.string(), job, search), to.options()), to.out); });
}

SearchOptions search_of(std::optional<int> trials, std::optional<int> trials_per_parameter,
                        const std::string& cost, std::optional<double> max_ms,
                        std::optional<double> max_flicker, double max_mb, std::uint32_t seed,
                        std::optional<int> search_from, std::optional<int> trial_frames, SuiteOptions suite) {
  if (cost != "time" && cost != "lookups")
    throw InputError(R"(cost is "{}", and must be "time" or "lookups")", cost);
  return {{cost == "lookups", max_ms, max_flicker, max_mb},
          trials,
          trials_per_parameter,
          seed,
          search_from,
          trial_frames,
          std::move(suite)};
}

py::list read_table(const fs::path& file) {
  py::list rows;
  for (CsvReader reader(file); reader.next();) {
    const py::dict row;
    for (const std::string& column : reader.columns()) row[column.c_str()] = text_of(reader.text(column));
    rows.append(row);
  }
  return rows;
}

}  // namespace

void bind_jobs(py::module_& module) {
  using namespace py::literals;
  py::class_<Destination>(module, "Destination")
      .def(py::init<fs::path, bool, bool, std::string, std::string>(), "out"_a, "force"_a, "resume"_a,
           "clock"_a, "shard"_a);
  py::class_<Job>(module, "Job")
      .def(py::init(&job_of), "techniques"_a, "assets"_a, "size"_a, "start"_a, "lead_in"_a, "frames"_a,
           "repeats"_a, "samples"_a);
  py::class_<SuiteOptions>(module, "SuitePart")
      .def(py::init([](const std::optional<fs::path>& suite, std::vector<std::string> leagues,
                       std::vector<std::string> shots) {
             return SuiteOptions{suite.value_or("").string(), std::move(leagues), std::move(shots)};
           }),
           "suite"_a, "leagues"_a, "shots"_a);
  py::class_<BenchOptions>(module, "Bench")
      .def(py::init<SuiteOptions, std::string, bool, std::vector<fs::path>>(), "suite"_a, "split"_a,
           "quick"_a, "fronts"_a);
  py::class_<SearchOptions>(module, "Search")
      .def(py::init(&search_of), "trials"_a, "trials_per_parameter"_a, "cost"_a, "max_ms"_a, "max_flicker"_a,
           "max_mb"_a, "seed"_a, "search_from"_a, "trial_frames"_a, "suite"_a);
  module.def("compare", compare, "scene"_a, "job"_a, "to"_a);
  module.def("run_file", run_file, "config"_a, "assets"_a, "to"_a);
  module.def("run_text", run_text, "text"_a, "assets"_a, "to"_a);
  module.def("bench", bench, "job"_a, "options"_a, "to"_a);
  module.def("tune", tune_to, "scene"_a, "job"_a, "search"_a, "to"_a);
  module.def("read_table", read_table, "file"_a);
}

}  // namespace shadowlab::python
