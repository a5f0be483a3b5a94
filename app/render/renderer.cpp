#include "render/renderer.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "gl/context.h"
#include "maps/contact_shadows.h"
#include "maps/light_grid.h"
#include "maps/map_advice.h"
#include "maps/surface_survey.h"
#include "rays/scene_trees.h"
#include "render/debug_views.h"
#include "render/frame_memory.h"
#include "render/shading.h"

namespace shadowlab {
namespace {

// A technique that declares "overscan" has the whole frame drawn that much larger.
Viewport viewport_for(const TechniqueSpec& spec, ivec2 size) {
  if (spec.info().find_param("overscan") == nullptr) return {size};
  return {size, ivec2(glm::ceil(dvec2(size) * std::get<double>(spec.value("overscan")) / 2.0))};
}

Viewport checked(const Viewport& viewport, const Scene& scene) {
  require_frame_memory(viewport.size(), scene.lights.size(), false);
  return viewport;
}

int count_transitions(const FrameState& state) {
  int count = 0;
  std::uint32_t last = 0;
  for (const std::uint32_t index : state.visible) {
    const Part& part = state.now.parts[index];
    if (part.lod.progress > 0 && std::exchange(last, part.object) != part.object) ++count;
  }
  return count;
}

}  // namespace

Renderer::Renderer(Device& device, const GpuScene& scene, TechniqueSpec spec, ivec2 size, gl::Clock clock)
    : scene_(scene),
      spec_(std::move(spec)),
      clock_(clock),
      keeps_stats_(clock != gl::Clock::kNone),
      frame_(device, scene, checked(viewport_for(spec_, size), scene.scene()), clock),
      shaded_(viewport().size(), GL_RGBA8) {
  spec_.require_support(scene.scene());
  const std::size_t lights = scene.scene().lights.size();
  frame_.maps.resize(lights);
  frame_.grids.resize(lights);
  frame_.contact.resize(lights);
  frame_.splits_cones = std::ranges::count(spec_.info().lights, LightType::kPoint) > 0;
  frame_.show_unshadowed = [this](const GBuffer& source, const gl::Texture& color) {
    shading_pass(frame_, source, {}).draw_into(color);
  };
  for (std::size_t i = 0; i < lights; ++i) {
    const vec2 lit(1, 0);  // It stays so if there is no shadow technique.
    opaque_.visibility.emplace_back(viewport().size(), GL_RG32F).clear(GL_RG, GL_FLOAT, &lit);
  }
  const std::int64_t bytes_before = gl::Texture::live_bytes();
  add_techniques(opaque_);
  if (spec_.info().create_lod) {
    lod_ = spec_.info().create_lod(spec_.values(), viewport().size());
    selector_ = LodSelector(lod_->policy());
  }
  technique_bytes_ = gl::Texture::live_bytes() - bytes_before;
}

void Renderer::add_techniques(Layer& layer) const {
  while (spec_.info().create && layer.techniques.size() < frame_.maps.size()) {
    // With no history to keep apart, both layers use one instance, and so share its work on the map.
    const bool shares = &layer != &opaque_ && !spec_.temporal();
    layer.techniques.push_back(shares ? opaque_.techniques[layer.techniques.size()]
                                      : spec_.info().create(spec_.values(), viewport().size()));
    if (layer.visibility.size() < layer.techniques.size())
      layer.visibility.emplace_back(viewport().size(), GL_RG32F);
  }
}

void Renderer::reset() {
  frame_.state.forget();
  selector_.forget();
}

void Renderer::advance(double time) {
  const Scene& scene = scene_.scene();
  // Across a cut there is nothing to fade from.
  if (scene.camera.at(time).cuts_from(frame_.state.now.camera)) selector_.forget();
  frame_.state.advance(scene.at(time, selector_));
  moment_ = {time, frame_.state.is_first ? time : moment_.time};
}

void Renderer::draw_surfaces() {
  frame_.triangles = frame_.shadow_triangles = 0;
  frame_.has_translucent = false;
  const LodFrame frame(frame_);
  if (lod_) return lod_->draw(frame);
  const bool shares =
      kept_gbuffers_ != nullptr && viewport().margin == ivec2(0) && !scene_.scene().has_chains();
  if (shares && kept_gbuffers_->restore(moment_, frame_)) return;
  frame.draw(frame_.gbuffer, frame_.state.visible);
  if (shares) kept_gbuffers_->keep(moment_, frame_);
}

void Renderer::shadow(Layer& layer, const GBuffer& gbuffer) {
  add_techniques(layer);
  for (std::size_t light = 0; light < layer.techniques.size(); ++light) {
    layer.techniques[light]->render(Frame(frame_, light, gbuffer), layer.visibility[light]);
    if (frame_.contact[light].wanted)
      add_contact_shadows(frame_.timeline, gbuffer, snapshot(), snapshot().lights[light],
                          frame_.contact[light], layer.visibility[light]);
  }
}

std::vector<Advice> Renderer::advice() const {
  std::vector<Advice> all;
  for (std::size_t light = 0; light < frame_.maps.size(); ++light) {
    if (!snapshot().lights[light].shines()) continue;
    if (frame_.maps[light]) std::ranges::copy(frame_.maps[light]->advice(), std::back_inserter(all));
    if (frame_.grids[light] && !frame_.maps[light])
      std::ranges::copy(frame_.grids[light]->advice(), std::back_inserter(all));
  }
  for (Advice& one : all)
    std::erase_if(one.settings, [&](const std::string& setting) { return !spec_.accepts(setting); });
  return all;
}

void Renderer::give_advice() const {
  for (const Advice& one : advice()) {
    const std::string cure =
        one.settings.empty() ? "" : fmt::format(". Try {}", fmt::join(one.settings, " or "));
    warn_once(one.topic, fmt::format("{}: {}: {}{}", scene_.scene().name, spec_.text(), one.fault, cure));
  }
}

void Renderer::look_at(double time) {
  const std::int64_t bytes_before = gl::Texture::live_bytes();
  advance(time);
  frame_.geometry.upload();
  draw_surfaces();
  frame_.survey_surfaces();
  technique_bytes_ += gl::Texture::live_bytes() - bytes_before;
}

int Renderer::fit_lag() const {
  // A plug-in may fit maps under any name.
  return spec_.info().find_param("map_size") != nullptr || !spec_.info().plugin.empty() ? SurfaceSurvey::kLag
                                                                                        : 0;
}

void Renderer::count(Counts counts) {
  keeps_stats_ = true;
  counts_ = counts;
  lookups_.reset();
  if (counts == Counts::kLookups) lookups_.emplace();
}

void Renderer::set_stage(Timeline::Stage stage) {
  frame_.timeline.set_stage(stage);
  frame_.timeline.device().shaders.count_lookups(lookups_ && stage == Timeline::Stage::kShadow);
}

void Renderer::draw(double time) {
  // A LOD technique has a hand in every pass, so all of them count as its own.
  const Timeline::Stage around_shadows = lod_ ? Timeline::Stage::kShadow : Timeline::Stage::kCore;
  set_stage(around_shadows);
  {
    const TimedScope scope(frame_.timeline, "animation");
    advance(time);
    frame_.geometry.upload();
  }
  draw_surfaces();

  set_stage(Timeline::Stage::kShadow);
  if (frame_.has_translucent) shadow(translucent_, *frame_.translucent);
  shadow(opaque_, frame_.gbuffer);  // Last, since the debug views are of it.

  if (!shades_ && !lod_) return;  // A LOD technique's time is that of the whole frame.
  set_stage(around_shadows);
  shading_pass(frame_, frame_.gbuffer, opaque_.visibility).draw_into(shaded_);
  if (frame_.has_translucent) {
    shading_pass(frame_, *frame_.translucent, translucent_.visibility)
        .define("TRANSLUCENT")
        .over()
        .draw_into(shaded_);
  }
}

void Renderer::render(double time) {
  const std::uint64_t setup_before = gl::setup_events();
  const std::int64_t bytes_before = gl::Texture::live_bytes();
  if (gl::logs_passes()) fmt::print(stderr, "frame {}\n", spec_.text());
  if (lookups_) lookups_->start();
  // As a swap chain does, this keeps the CPU from running far ahead. No clock is running.
  if (frame_.survey && frame_.state.has_past()) frame_.survey->await_next();
  frame_.timeline.guard().begin_frame();
  frame_.timeline.timer().begin_frame();
  try {
    draw(time);
  } catch (...) {
    set_stage(Timeline::Stage::kUntimed);  // Other renderers share the shaders.
    throw;
  }
  set_stage(Timeline::Stage::kUntimed);
  frame_.timeline.guard().end_frame(clock_ != gl::Clock::kNone);
  technique_bytes_ += gl::Texture::live_bytes() - bytes_before;
  if (keeps_stats_) keep_stats(gl::setup_events() != setup_before);
  if (gives_advice_) give_advice();
  if (gl::debug_requested()) gl::check_errors("drawing " + spec_.text());
}

void Renderer::keep_stats(bool had_setup) {
  frame_.timeline.timer().end_frame();
  Pending frame{{.triangles = frame_.triangles,
                 .shadow_triangles = frame_.shadow_triangles,
                 .transitions = count_transitions(frame_.state),
                 .had_setup = had_setup}};
  if (counts_ != Counts::kNothing && spec_.temporal()) frame.fresh = FreshPixels(frame_, opaque_.visibility);
  if (const std::uint64_t pixels = lookups_ ? count_surface_pixels(frame_) : 0; pixels > 0) {
    const gl::LookupCounter::Totals totals = lookups_->totals();
    frame.stats.lookups = static_cast<double>(totals.lookups) / static_cast<double>(pixels);
    frame.stats.ray_tests = static_cast<double>(totals.ray_tests) / static_cast<double>(pixels);
  }
  pending_.push_back(std::move(frame));
}

void Renderer::require_finished_rays() const {
  if (frame_.trees) frame_.trees->require_finished();
}

int Renderer::first_needed(int last, bool needs_motion, int from) const {
  if (spec_.temporal()) return from;
  return std::max(last - (needs_motion || (lod_ && scene_.scene().has_chains()) ? 1 : 0), from);
}

void Renderer::render_through(int last, bool needs_motion, const std::function<void()>& on_frame, int from) {
  reset();
  const bool has_chains = scene_.scene().has_chains();
  const int first = first_needed(last, needs_motion, from);
  const int first_seen = std::max(first - fit_lag(), from);
  // The choice of levels depends on every frame, drawn or not.
  for (int frame = from; has_chains && frame < first_seen; ++frame) {
    advance(scene_.scene().time_of(frame));
    if (lod_) lod_->skip(LodFrame(frame_));
  }
  for (int frame = first_seen; frame < first; ++frame) look_at(scene_.scene().time_of(frame));
  for (int frame = first; frame <= last; ++frame) {
    render(scene_.scene().time_of(frame));
    if (on_frame) on_frame();
  }
}

std::vector<FrameStats> Renderer::take_stats(bool wait, std::size_t in_flight) {
  if (wait && in_flight == 0) require_finished_rays();
  std::vector<FrameStats> finished;
  for (; pending_.size() > in_flight; pending_.pop_front()) {
    auto& [stats, fresh] = pending_.front();
    if (!wait && !fresh.is_ready()) break;
    std::optional<std::vector<gl::PassTime>> passes = frame_.timeline.timer().take(wait);
    if (!passes) break;
    stats.passes = std::move(*passes);
    stats.cpu_ms = stats.shadow_cpu_ms = 0;
    for (const gl::PassTime& pass : stats.passes) {
      stats.frame_ms += pass.ms;
      *stats.cpu_ms += pass.cpu_ms;
      if (!pass.is_shadow) continue;
      stats.shadow_ms += pass.ms;
      *stats.shadow_cpu_ms += pass.cpu_ms;
    }
    stats.reevaluated = fresh.share();
    finished.push_back(std::move(stats));
  }
  return finished;
}

const gl::Texture& Renderer::view(const std::string& name, std::size_t light) {
  if (name == "shaded") return shaded_;
  spec_.require_view(name);
  if (!debug_view_) debug_view_ = gl::Texture(shaded_.size(), GL_RGBA8);
  if (draw_core_view(name, frame_, light, opaque_.visibility[light], shaded_, debug_view_))
    return debug_view_;
  const std::vector<ViewInfo> lod_views =
      lod_ ? TechniqueSpec(spec_.lod_name()).info().views : std::vector<ViewInfo>();
  if (std::ranges::find(lod_views, name, &ViewInfo::name) != lod_views.end()) {
    lod_->draw_view(name, LodFrame(frame_), debug_view_);
  } else {
    opaque_.techniques[light]->draw_view(name, Frame(frame_, light, frame_.gbuffer), debug_view_);
  }
  debug_view_.before(GL_TEXTURE_FETCH_BARRIER_BIT);  // The viewer draws it with no Pass.
  return debug_view_;
}

ColorImage Renderer::read_image(const std::string& view_name, std::size_t light) {
  require_finished_rays();
  return view(view_name, light).download<u8vec4>(GL_RGBA, GL_UNSIGNED_BYTE, viewport().margin);
}

bool Renderer::has_maps() const {
  return std::ranges::all_of(frame_.maps, [](const auto& map) { return map != nullptr; });
}

void Renderer::shade_with(const std::vector<Image<float>>& visibility) {
  for (std::size_t light = 0; light < opaque_.visibility.size(); ++light) {
    const Image<vec2> texels = map_pixels(visibility.at(light), [](float value) { return vec2(value, 0); });
    opaque_.visibility[light].upload(GL_RG, GL_FLOAT, texels.pixels.data(), viewport().margin, texels.size);
  }
  shading_pass(frame_, frame_.gbuffer, opaque_.visibility).draw_into(shaded_);
}

float Renderer::read_visibility_at(ivec2 pixel, std::size_t light) const {
  pixel += viewport().margin;
  vec2 texel(0);
  opaque_.visibility[light].before(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glGetTextureSubImage(opaque_.visibility[light].name(), 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_RG, GL_FLOAT,
                       sizeof texel, &texel);
  return texel.x;
}

Image<float> Renderer::read_reuse(std::size_t light) const {
  return opaque_.visibility[light].download<float>(GL_GREEN, GL_FLOAT, viewport().margin);
}

Image<float> Renderer::read_visibility(std::size_t light) const {
  require_finished_rays();
  return map_pixels(opaque_.visibility[light].download<vec2>(GL_RG, GL_FLOAT, viewport().margin),
                    [](vec2 texel) { return texel.x; });
}

}  // namespace shadowlab
