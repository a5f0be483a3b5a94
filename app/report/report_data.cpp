#include <map>

#include "base/error.h"
#include "report/report.h"
#include "results/csv.h"
#include "results/tables.h"

namespace shadowlab {
namespace {

using RowKey = std::array<std::string, 3>;  // Scene, renderer and label.

const std::vector<std::string> kSeries{"frame_ms",      "shadow_ms",    "rmse",        "flip",
                                       "flicker",       "wrong_pixels", "reevaluated", "age_mean",
                                       "popping",       "cpu_ms",       "rmse_lit",    "lookups",
                                       "shadow_cpu_ms", "motion_px",    "ray_tests"};

// What frames.csv and passes.csv say of one row.
struct Details {
  std::map<std::string, std::map<int, Mean>> series;  // By column, then by frame.
  std::map<int, Mean> shadow_ms_by_repeat;
  std::map<std::string, double> pass_sums;
  std::int64_t frames = 0;
};

RowKey key_of(const CsvReader& row, const std::string& only_renderer) {
  const std::string renderer = row.text("renderer");
  return {row.text("scene"), renderer.empty() ? only_renderer : renderer, row.text("label")};
}

std::map<RowKey, Details> read_details(const fs::path& folder, const std::string& renderer,
                                       const Plan& plan) {
  constexpr int kMostPoints = 600;  // Longer runs are averaged over stretches of frames.
  const int stretch = (plan.frames + kMostPoints - 1) / kMostPoints;
  const auto is_in_means = [&](const CsvReader& row) {
    return !plan.sets_first_frame_apart || row.number("frame") != plan.start;
  };
  std::map<RowKey, Details> details;
  for (CsvReader row(folder / "frames.csv"); row.next();) {
    Details& own = details[key_of(row, renderer)];
    const int frame = static_cast<int>(row.number("frame").value_or(0)) / stretch * stretch;
    for (const std::string& column : kSeries) {
      if (const std::optional<double> value = row.number(column)) own.series[column][frame].add(*value);
    }
    if (!is_in_means(row)) continue;
    own.shadow_ms_by_repeat[static_cast<int>(row.number("repeat").value_or(0))].add(
        row.number("shadow_ms").value_or(0));
    ++own.frames;
  }
  for (CsvReader row(folder / "passes.csv"); row.next();) {
    if (is_in_means(row))
      details[key_of(row, renderer)].pass_sums[row.text("pass")] += row.number("ms").value_or(0);
  }
  return details;
}

// Half the 95% interval of the mean shadow_ms; null with one repeat.
Json noise_of(const Details& details) {
  std::vector<double> means;
  for (const auto& [repeat, mean] : details.shadow_ms_by_repeat) means.push_back(*mean.value());
  const auto n = static_cast<int>(means.size());
  if (n < 2) return nullptr;
  const double centre = mean_of(means);
  double squares = 0;
  for (const double mean : means) squares += (mean - centre) * (mean - centre);
  return student_t_95(n - 1) * std::sqrt(squares / (n - 1) / n);
}

// The mean time of the passes that are the same for any technique. A LOD technique has none: all count as its
// own.
double shared_ms_of(const CsvReader& summary, const Details& details) {
  if (summary.text("frame_ms_median") == summary.text("shadow_ms_median")) return 0;
  double sum = 0;
  for (const auto& [pass, ms] : details.pass_sums) sum += pass == "gbuffer" || pass == "shading" ? ms : 0;
  return sum / static_cast<double>(std::max<std::int64_t>(details.frames, 1));
}

Json row_json(const CsvReader& summary, const Details& details) {
  Json row{{"label", summary.text("label")},
           {"noise", noise_of(details)},
           {"shared_ms", shared_ms_of(summary, details)},
           {"passes", Json::object()},
           {"series", Json::object()}};
  for (const char* column :
       {"frame_ms_median", "frame_ms_p99",       "shadow_ms_mean", "speedup",   "speedup_low",
        "speedup_high",    "memory_mb",          "rmse",           "flip",      "flicker",
        "reevaluated",     "cpu_ms_mean",        "cpu_bound",      "rmse_lit",  "rmse_worst",
        "lookups",         "shadow_cpu_ms_mean", "first_frame_ms", "motion_px", "ray_tests"}) {
    row[column] = or_null(summary.number(column));
  }
  for (const auto& [pass, sum] : details.pass_sums)
    row["passes"][pass] = sum / static_cast<double>(details.frames);
  for (const auto& [column, points] : details.series) {
    for (const auto& [frame, mean] : points) row["series"][column].push_back({frame, *mean.value()});
  }
  return row;
}

Json png_url(const fs::path& file) {
  return is_file(file) ? Json(data_url("image/png", read_file(file))) : Json();
}

Json pictures_of(const ResultFolder& folder, const Manifest& manifest, const RowKey& key) {
  Json pictures = Json::array();
  for (const auto& [label, image, map] : picture_files(folder, manifest, key[0], key[1]))
    pictures.push_back({{"label", label}, {"image", png_url(image)}, {"map", png_url(map)}});
  return pictures;
}

// The index of the source that timed each row.
std::map<RowKey, std::size_t> sources_of(const Manifest& manifest) {
  std::map<RowKey, std::size_t> sources;
  for (std::size_t scene = 0; scene < manifest.plan.scenes.size(); ++scene) {
    for (const Group& group : groups_of(manifest, scene)) {
      for (const RunId& id : group.rows)
        sources[{manifest.plan.scenes[scene].name, group.renderer, manifest.plan.rows[id.row].name}] =
            id.source;
    }
  }
  return sources;
}

}  // namespace

Json report_data(const fs::path& folder) {
  constexpr std::size_t kMostScenesWithPictures = 12;  // Or a sweep's page would be too large to open.
  const JsonNode root = load_manifest_json(folder);
  if (!is_file(folder / "summary.csv"))
    throw InputError("{}: the experiment has not ended; \"shadowlab run --resume\" completes it",
                     folder.string());
  const std::optional<Manifest> manifest =
      root.find("plan") ? std::optional(Manifest::load(folder)) : std::nullopt;
  const JsonNode config = root.at("config");
  Json data{{"name", fs::weakly_canonical(folder).filename()},
            {"groups", Json::array()},
            {"failures", Json::array()}};
  for (const char* key : {"complete", "started", "version", "commit", "build_type", "clock_check"})
    data[key] = root.at(key).raw();
  for (const char* key : {"baseline", "frames", "repeats", "size"}) data[key] = config.at(key).raw();
  data["resumed"] = root.find("resumed") ? root.at("resumed").raw() : Json::array();
  if (config.find("sweep") && config.at("sweep").find("size")) data["size"] = nullptr;
  if (manifest) {
    for (const Source& source : manifest->sources) data["machines"].push_back(source.machine);
  } else {
    data["machines"].push_back(
        {{"gl", root.at("gl").raw()}, {"cpu", root.at("cpu").raw()}, {"clock", root.at("clock").raw()}});
  }

  const std::string renderer = root.at("gl").at("renderer").string();
  std::map<RowKey, Details> details = read_details(
      folder, renderer,
      manifest ? manifest->plan : Plan{.frames = config.at("frames").integer(1, limits::kFrames)});
  std::map<RowKey, std::size_t> sources;
  if (manifest) sources = sources_of(*manifest);
  std::map<std::string, std::string> baselines;  // Of the scenes that have their own.
  for (const auto& [scene, row] : manifest ? manifest->plan.own_baselines : Plan().own_baselines)
    baselines[manifest->plan.scenes.at(scene).name] = manifest->plan.rows.at(row).name;
  Json& groups = data["groups"];
  for (CsvReader row(folder / "summary.csv"); row.next();) {
    const RowKey key = key_of(row, renderer);
    if (groups.empty() || groups.back()["scene"] != key[0] || groups.back()["renderer"] != key[1]) {
      Json group{{"scene", key[0]}, {"renderer", key[1]}, {"pictures", Json::array()}};
      if (groups.size() < kMostScenesWithPictures && manifest)
        group["pictures"] = pictures_of(ResultFolder(folder), *manifest, key);
      if (groups.size() < kMostScenesWithPictures && !manifest)
        group["sheet"] = png_url(ResultFolder(folder).sheet_file(groups.size()));
      groups.push_back(std::move(group));
    }
    groups.back()["rows"].push_back(row_json(row, details[key]));
    if (baselines.contains(key[0])) groups.back()["baseline"] = baselines[key[0]];
    groups.back()["rows"].back()["machine"] = sources[key];
  }
  if (!is_file(folder / "failures.csv")) return data;
  for (CsvReader row(folder / "failures.csv"); row.next();)
    data["failures"].push_back({row.text("scene"), row.text("label"), row.text("repeat"), row.text("error")});
  return data;
}

}  // namespace shadowlab
