#include "results/tables.h"

#include <fmt/format.h>

#include <map>

#include "results/csv.h"

namespace shadowlab {
namespace {

CsvLine start_line(const Plan& plan, const RunId& id) {
  return CsvLine().text(plan.scenes[id.scene].name).text(plan.rows[id.row].name);
}

std::string frame_lines(const Manifest& manifest, const RunId& id, const Run& run) {
  const std::string renderer = manifest.sources[id.source].renderer();
  std::string lines;
  for (int frame = 0; frame < std::ssize(run.frames); ++frame) {
    const auto& [stats, quality, popping, ages, motion_px] = run.frames[frame];
    CsvLine line = start_line(manifest.plan, id);
    line.text(manifest.plan.rows[id.row].technique).integer(id.repeat).integer(manifest.plan.start + frame);
    line.number(stats.frame_ms).number(stats.shadow_ms).integer(stats.triangles).number(stats.reevaluated);
    line.number(quality.rmse).number(quality.flip).number(quality.flicker);
    line.integer(stats.shadow_triangles).integer(stats.transitions).number(popping);
    line.number(quality.wrong_pixels).number(ages.mean).number(ages.young).text(renderer);
    lines += line.number(stats.cpu_ms)
                 .number(stats.lookups)
                 .number(quality.rmse_lit)
                 .number(stats.shadow_cpu_ms)
                 .number(motion_px)
                 .number(stats.ray_tests)
                 .str();
  }
  return lines;
}

std::string pass_lines(const Manifest& manifest, const RunId& id, const Run& run) {
  const std::string renderer = manifest.sources[id.source].renderer();
  std::string lines;
  for (int frame = 0; frame < std::ssize(run.frames); ++frame) {
    for (const PassTime& pass : run.frames[frame].stats.passes) {
      lines += start_line(manifest.plan, id)
                   .integer(id.repeat)
                   .integer(manifest.plan.start + frame)
                   .text(pass.name)
                   .number(pass.ms)
                   .text(renderer)
                   .str();
    }
  }
  return lines;
}

std::string summary_header(const Plan& plan) {
  CsvLine header;
  header.plain("scene,label,technique,frame_ms_median,frame_ms_p99,shadow_ms_median,shadow_ms_mean");
  header.plain("speedup,speedup_low,speedup_high,memory_mb,rmse,flip,flicker,reevaluated");
  for (const std::string& key : plan.row_keys) header.text(key);
  header.plain("triangles,triangles_step,transitions,popping,wrong_pixels,baseline_ms,renderer");
  for (const std::string& key : plan.scene_keys) header.text(key);
  return header.plain("cpu_ms_mean,cpu_bound,lookups,rmse_lit,rmse_worst,shadow_cpu_ms_mean")
      .plain("first_frame_ms,motion_px,ray_tests")
      .str();
}

std::string summary_line(const Plan& plan, const RunId& id, const Summary& s) {
  CsvLine line = start_line(plan, id);
  line.text(plan.rows[id.row].technique).number(s.frame_ms_median).number(s.frame_ms_p99);
  line.number(s.shadow_ms_median).number(s.shadow_ms_mean);
  if (s.speedup) {
    line.number(s.speedup->value).number(s.speedup->low).number(s.speedup->high);
  } else {
    line.plain(",,");
  }
  line.number(s.memory_mb)
      .number(s.quality.rmse)
      .number(s.quality.flip)
      .number(s.quality.flicker)
      .number(s.reevaluated);
  for (const std::string& value : plan.rows[id.row].values) line.value(value);
  line.integer(std::llround(s.triangles)).number(s.triangles_step).number(s.transitions).number(s.popping);
  line.number(s.quality.wrong_pixels).number(s.baseline_ms).text(s.renderer);
  for (const std::string& value : plan.scenes[id.scene].values) line.value(value);
  line.number(s.cpu_ms_mean).plain(!s.cpu_ms_mean ? "" : s.is_cpu_bound ? "1" : "0");
  return line.number(s.lookups)
      .number(s.quality.rmse_lit)
      .number(s.rmse_worst)
      .number(s.shadow_cpu_ms_mean)
      .number(s.first_frame_ms)
      .number(s.motion_px)
      .number(s.ray_tests)
      .str();
}

Tally tally_of(const ResultFolder& folder, const Plan& plan, RunId id) {
  Tally tally(plan.sets_first_frame_apart);
  for (id.repeat = 0; id.repeat < plan.repeats; ++id.repeat) {
    if (const std::optional<Run> run = folder.load(id); run && run->failure.empty())
      tally.add(id.repeat, *run);
  }
  return tally;
}

// In the order in which one machine makes them.
std::vector<RunId> runs_of(const Manifest& manifest, std::size_t scene) {
  std::vector<RunId> runs;
  for (const Group& group : groups_of(manifest, scene)) {
    for (int repeat = 0; repeat < manifest.plan.repeats; ++repeat) {
      for (std::size_t turn = 0; turn < group.rows.size(); ++turn) {
        runs.push_back(group.rows[(turn + repeat) % group.rows.size()]);
        runs.back().repeat = repeat;
      }
    }
  }
  return runs;
}

}  // namespace

std::vector<Group> groups_of(const Manifest& manifest, std::size_t scene) {
  std::map<std::string, std::map<std::size_t, std::size_t>> source_of;
  for (std::size_t source = 0; source < manifest.sources.size(); ++source) {
    const Shard& shard = manifest.sources[source].shard;
    for (const std::size_t row : manifest.plan.rows_of(shard, scene)) {
      auto& rows = source_of[manifest.sources[source].renderer()];
      if (manifest.plan.owns(shard, scene, row) || !rows.contains(row)) rows[row] = source;
    }
  }
  std::vector<Group> groups;
  for (const auto& [renderer, rows] : source_of) {
    groups.push_back({renderer});
    for (const auto& [row, source] : rows) groups.back().rows.push_back({source, scene, row});
  }
  return groups;
}

std::vector<PictureFiles> picture_files(const ResultFolder& folder, const Manifest& manifest,
                                        const std::string& scene, const std::string& renderer) {
  std::vector<PictureFiles> pictures;
  const auto entry = std::ranges::find(manifest.plan.scenes, scene, &Plan::Entry::name);
  if (entry == manifest.plan.scenes.end()) return pictures;
  const auto add = [&](const std::string& label, const RunId& id, std::optional<std::size_t> row) {
    const fs::path image = folder.picture_file(id.source, id.scene, row, false);
    if (is_file(image))
      pictures.push_back({label, image, folder.picture_file(id.source, id.scene, row, true)});
  };
  for (const Group& group : groups_of(manifest, entry - manifest.plan.scenes.begin())) {
    if (group.renderer != renderer) continue;
    add("ray-traced reference", group.rows.front(), std::nullopt);
    for (const RunId& id : group.rows) add(manifest.plan.rows[id.row].name, id, id.row);
  }
  return pictures;
}

void append_run(const ResultFolder& folder, const Manifest& manifest, const RunId& id, const Run& run) {
  append_file(folder.path() / "frames.csv", frame_lines(manifest, id, run));
  append_file(folder.path() / "passes.csv", pass_lines(manifest, id, run));
}

Outcome write_run_tables(const ResultFolder& folder, const Manifest& manifest) {
  Outcome outcome{manifest};
  FileWriter frames(folder.path() / "frames.csv");
  FileWriter passes(folder.path() / "passes.csv");
  frames.write(
      "scene,label,technique,repeat,frame,frame_ms,shadow_ms,triangles,reevaluated,rmse,flip,flicker,"
      "shadow_triangles,transitions,popping,wrong_pixels,age_mean,age_young,renderer,cpu_ms,lookups,"
      "rmse_lit,shadow_cpu_ms,motion_px,ray_tests\n");
  passes.write("scene,label,repeat,frame,pass,ms,renderer\n");
  std::string failures;
  for (std::size_t scene = 0; scene < manifest.plan.scenes.size(); ++scene) {
    for (const RunId& id : runs_of(manifest, scene)) {
      const std::optional<Run> run = folder.load(id);
      if (!run) {
        ++outcome.missing_runs;
      } else if (!run->failure.empty()) {
        ++outcome.failed_runs;
        failures += start_line(manifest.plan, id).integer(id.repeat).text(run->failure).str();
      } else {
        frames.write(frame_lines(manifest, id, *run));
        passes.write(pass_lines(manifest, id, *run));
        outcome.manifest.wall_ms_total += run->wall_ms;
        for (const FrameRecord& frame : run->frames) outcome.manifest.frame_ms_total += frame.stats.frame_ms;
      }
    }
  }
  frames.commit();
  passes.commit();
  if (failures.empty()) {
    fs::remove(folder.path() / "failures.csv");
  } else {
    write_file(folder.path() / "failures.csv", "scene,label,repeat,error\n" + failures);
  }
  return outcome;
}

Outcome finish_result(const ResultFolder& folder, const Manifest& manifest, const Illustrate& illustrate,
                      bool has_every_shard) {
  const Plan& plan = manifest.plan;
  Outcome outcome = write_run_tables(folder, manifest);
  std::string lines = summary_header(plan);
  for (std::size_t scene = 0; scene < plan.scenes.size(); ++scene) {
    std::vector<SummaryRow> shown;
    std::map<std::size_t, Tally> baselines;  // By source: each row is set against the one that ran beside it.
    const std::vector<Group> groups = groups_of(manifest, scene);
    for (const Group& group : groups) {
      for (const RunId& id : group.rows) {
        const Tally tally = tally_of(folder, plan, id);
        if (tally.empty()) continue;
        if (!baselines.contains(id.source))
          baselines[id.source] = tally_of(folder, plan, {id.source, scene, plan.baseline_of(scene)});
        Summary& summary = outcome.summaries.emplace_back(tally.summarise(baselines[id.source]));
        summary.scene = plan.scenes[scene].name;
        summary.label = plan.rows[id.row].name;
        summary.renderer = group.renderer;
        summary.is_baseline = id.row == plan.baseline_of(scene);
        lines += summary_line(plan, id, summary);
        if (&group == &groups.front()) shown.push_back({id, summary});
      }
    }
    if (illustrate) illustrate(folder, plan, shown);
  }
  write_file(folder.path() / "summary.csv", lines);
  outcome.manifest.complete = has_every_shard && outcome.failed_runs + outcome.missing_runs == 0;
  outcome.manifest.save(folder.path());
  return outcome;
}

}  // namespace shadowlab
