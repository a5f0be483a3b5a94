#include "results/summary.h"

#include <fmt/format.h>

#include "base/text.h"

namespace shadowlab {

void Tally::add_time(int repeat, const FrameStats& stats) {
  frame_ms_mean_.add(stats.frame_ms);
  shadow_ms_mean_.add(stats.shadow_ms);
  repeats_[repeat].shadow_ms.push_back(stats.shadow_ms);
  if (stats.cpu_ms) cpu_ms_.add(*stats.cpu_ms);
  if (!stats.shadow_cpu_ms) return;
  shadow_cpu_ms_.add(*stats.shadow_cpu_ms);
  repeats_[repeat].shadow_cpu_ms.add(*stats.shadow_cpu_ms);
}

void Tally::add(int repeat, const Run& run) {
  if (run.first_frame_ms) first_frame_ms_.add(*run.first_frame_ms);
  for (std::size_t i = sets_first_frame_apart_ ? 1 : 0; i < run.frames.size(); ++i)
    add_time(repeat, run.frames[i].stats);
  memory_mb_ = std::max(memory_mb_, run.memory_mb);
  // The first frame may be a cold start, so steps count from the second.
  for (std::size_t i = 2; i < run.frames.size(); ++i) {
    const auto before = static_cast<double>(run.frames[i - 1].stats.triangles);
    const double step = std::abs(static_cast<double>(run.frames[i].stats.triangles) - before);
    triangles_step_ = std::max(triangles_step_.value_or(0), step / std::max(before, 1.0));
  }
  for (const auto& [stats, quality, popping, ages, motion_px] : run.frames) {
    triangles_.add(static_cast<double>(stats.triangles));
    transitions_.add(stats.transitions);
    popping_ = std::max(popping_, popping);
    frame_ms_.push_back(stats.frame_ms);
    shadow_ms_.push_back(stats.shadow_ms);
    if (quality.wrong_pixels) wrong_pixels_.add(*quality.wrong_pixels);
    reevaluated_.add(stats.reevaluated);
    if (motion_px) motion_px_.add(*motion_px);
    if (stats.ray_tests) ray_tests_.add(*stats.ray_tests);
    if (stats.lookups) lookups_.add(*stats.lookups);
    if (quality.rmse) rmse_.add(*quality.rmse);
    if (quality.rmse_lit) rmse_lit_.add(*quality.rmse_lit);
    rmse_worst_ = std::max(rmse_worst_, quality.rmse);
    if (quality.flip) flip_.add(*quality.flip);
    if (quality.flicker) flicker_.add(*quality.flicker);
  }
}

std::vector<double> Tally::batches(const Tally& other) const {
  constexpr std::size_t kMostBlocks = 10;
  std::vector<double> times;
  std::size_t repeats = 0;
  for (const auto& [repeat, own] : repeats_) {
    if (!other.repeats_.contains(repeat)) continue;
    times.insert(times.end(), own.shadow_ms.begin(), own.shadow_ms.end());
    ++repeats;
  }
  const std::size_t frames = times.size();
  const std::size_t count = repeats > 1 ? repeats : std::min(frames, kMostBlocks);
  // Sums over a common divisor, so that blocks of unequal length still give the ratio of the means.
  std::vector<double> batches(count);
  for (std::size_t i = 0; i < frames; ++i) {
    batches[i * count / frames] += times[i] * static_cast<double>(count) / static_cast<double>(frames);
  }
  return batches;
}

Summary Tally::summarise(const Tally& baseline) const {
  constexpr double kBindingCpuShare = 0.8;
  const std::vector<double> base = baseline.batches(*this);
  std::vector<CostPair> costs;
  for (const auto& [repeat, own] : repeats_) {
    if (baseline.repeats_.contains(repeat))
      costs.push_back({own.cost_ms(), baseline.repeats_.at(repeat).cost_ms()});
  }
  return {
      .frame_ms_median = quantile(frame_ms_, 0.5),
      .frame_ms_p99 = quantile(frame_ms_, 0.99),
      .shadow_ms_median = quantile(shadow_ms_, 0.5),
      .shadow_ms_mean = shadow_ms_mean_.value().value_or(0),
      .speedup = base.empty() ? std::nullopt : std::optional(ratio_of_means(base, batches(baseline))),
      .baseline_ms = base.empty() ? std::nullopt : std::optional(mean_of(base)),
      .memory_mb = memory_mb_,
      .reevaluated = reevaluated_.value().value_or(1),
      .quality = {rmse_.value(), flip_.value(), flicker_.value(), wrong_pixels_.value(), rmse_lit_.value()},
      .triangles = triangles_.value().value_or(0),
      .triangles_step = triangles_step_,
      .transitions = transitions_.value().value_or(0),
      .popping = popping_,
      .cpu_ms_mean = cpu_ms_.value(),
      .is_cpu_bound = cpu_ms_.value() > kBindingCpuShare * frame_ms_mean_.value().value_or(0),
      .lookups = lookups_.value(),
      .rmse_worst = rmse_worst_,
      .shadow_cpu_ms_mean = shadow_cpu_ms_.value(),
      .first_frame_ms = first_frame_ms_.value(),
      .motion_px = motion_px_.value(),
      .ray_tests = ray_tests_.value(),
      .costs = costs};
}

std::string summary_table(const std::vector<Summary>& summaries) {
  const auto error = [](std::optional<double> value) { return value ? fmt::format("{:.4f}", *value) : "-"; };
  const auto tenths = [](std::optional<double> value) { return value ? fmt::format("{:.1f}", *value) : "-"; };
  std::vector<std::vector<std::string>> lines{{"scene", "label", "median frame ms", "mean shadow ms",
                                               "speed-up", "95% interval", "MB", "afresh", "rmse", "flip",
                                               "flicker", "lookups", "first frame ms", "motion px"}};
  const bool mixes_renderers =
      std::ranges::any_of(summaries, [&](const Summary& s) { return s.renderer != summaries[0].renderer; });
  const bool has_chains =
      std::ranges::any_of(summaries, [](const Summary& s) { return s.popping.has_value(); });
  if (has_chains) lines.back().insert(lines.back().end(), {"triangles", "step", "popping"});
  for (const Summary& s : summaries) {
    const bool has_interval = s.speedup && s.speedup->low && s.speedup->high;
    const std::string interval =
        has_interval ? fmt::format("{:.2f} to {:.2f}", *s.speedup->low, *s.speedup->high) : "-";
    lines.push_back({mixes_renderers ? s.scene + " on " + s.renderer : s.scene, s.label,
                     fmt::format("{:.2f}", s.frame_ms_median), fmt::format("{:.2f}", s.shadow_ms_mean),
                     s.speedup ? fmt::format("{:.2f}x", s.speedup->value) : "-",
                     s.is_baseline ? "baseline" : interval, fmt::format("{:.1f}", s.memory_mb),
                     fmt::format("{:.0f}%", 100 * s.reevaluated), error(s.quality.rmse),
                     error(s.quality.flip), error(s.quality.flicker), tenths(s.lookups),
                     tenths(s.first_frame_ms), tenths(s.motion_px)});
    if (!has_chains) continue;
    lines.back().insert(lines.back().end(),
                        {fmt::format("{:.0f}", s.triangles),
                         fmt::format("{:.1f}%", 100 * s.triangles_step.value_or(0)), error(s.popping)});
  }
  std::string table = aligned_table(lines, 2);
  for (const Summary& s : summaries) {
    if (s.is_cpu_bound)
      table += fmt::format("{}: {} was bound by the CPU, whose own time was {:.3g} ms a frame.\n", s.scene,
                           s.label, s.cpu_ms_mean.value_or(0));
  }
  return table;
}

}  // namespace shadowlab
