#include "render/renderer.h"

#include <cmath>

#include "gl/context.h"
#include "render/debug_views.h"
#include "render/shading.h"

namespace shadowlab {
namespace {

// A technique that declares "overscan" has the whole frame drawn that much larger.
Viewport viewport_for(const TechniqueSpec& spec, ivec2 size) {
  if (spec.info().find_param("overscan") == nullptr) return {size};
  return {size, ivec2(glm::ceil(dvec2(size) * std::get<double>(spec.value("overscan")) / 2.0))};
}

}  // namespace

Renderer::Renderer(Device& device, const GpuScene& scene, TechniqueSpec spec, ivec2 size, gl::Clock clock)
    : scene_(scene),
      spec_(std::move(spec)),
      clock_(clock),
      frame_(device, scene, viewport_for(spec_, size), clock),
      shaded_(viewport().size(), GL_RGBA8) {
  spec_.require_support(scene.scene());
  const std::size_t lights = scene.scene().lights.size();
  frame_.maps.resize(lights);
  for (std::size_t i = 0; i < lights; ++i) visibility_.emplace_back(viewport().size(), GL_RG32F);
  const std::int64_t bytes_before = gl::Texture::live_bytes();
  for (std::size_t i = 0; i < lights; ++i)
    techniques_.push_back(spec_.info().create(spec_.given(), viewport().size()));
  technique_bytes_ = gl::Texture::live_bytes() - bytes_before;
}

void Renderer::render(double time) {
  Timeline& timeline = frame_.timeline;
  const std::uint64_t setup_before = gl::setup_events();
  timeline.timer().begin_frame();
  timeline.set_stage(Timeline::Stage::kCore);
  {
    const Timeline::Scope scope(timeline, "animation");
    frame_.state.advance(scene_.scene().at(time));
    frame_.geometry.upload_deformed();
  }
  FrameStats stats{.triangles = frame_.gbuffer.draw(timeline, frame_.geometry)};

  timeline.set_stage(Timeline::Stage::kShadow);
  frame_.shadow_triangles = 0;
  const std::int64_t bytes_before = gl::Texture::live_bytes();
  for (std::size_t light = 0; light < techniques_.size(); ++light) {
    techniques_[light]->render(Frame(frame_, light), visibility_[light]);
  }
  technique_bytes_ += gl::Texture::live_bytes() - bytes_before;

  timeline.set_stage(Timeline::Stage::kCore);
  shade(frame_, scene_.scene().environment, visibility_, shaded_);
  timeline.set_stage(Timeline::Stage::kUntimed);
  if (clock_ != gl::Clock::kNone) {
    timeline.timer().end_frame();
    stats.shadow_triangles = frame_.shadow_triangles;
    stats.had_setup = gl::setup_events() != setup_before;
    pending_.push_back({stats, count_fresh_pixels()});
  }
  if (gl::debug_requested()) gl::check_errors("drawing " + spec_.text());
}

void Renderer::render_through(int last, bool needs_motion, const std::function<void()>& on_frame) {
  reset();
  for (int frame = spec_.info().temporal ? 0 : std::max(last - (needs_motion ? 1 : 0), 0); frame <= last;
       ++frame) {
    render(scene_.scene().time_of(frame));
    if (on_frame) on_frame();
  }
}

std::vector<gl::Query> Renderer::count_fresh_pixels() {
  std::vector<gl::Query> counts;
  if (!spec_.info().temporal) return counts;
  for (const gl::Texture& visibility : visibility_) {
    for (const double most_reuse : {1.0, 0.0}) {
      counts.push_back(gl::make_query(GL_SAMPLES_PASSED));
      glBeginQuery(GL_SAMPLES_PASSED, counts.back().get());
      Pass(frame_.timeline, "count", "core/count.frag")
          .read("u_visibility", visibility)
          .set("u_most_reuse", most_reuse)
          .depth_test(frame_.gbuffer.depth(), GL_LESS, false)  // The triangle lies behind every surface.
          .inset(viewport().margin)
          .draw_into();
      glEndQuery(GL_SAMPLES_PASSED);
    }
  }
  return counts;
}

std::vector<FrameStats> Renderer::take_stats(bool wait) {
  std::vector<FrameStats> finished;
  for (; !pending_.empty(); pending_.pop_front()) {
    auto& [stats, counts] = pending_.front();
    if (!wait && !counts.empty() && !gl::is_ready(counts.back())) break;
    std::optional<std::vector<gl::PassTime>> passes = frame_.timeline.timer().take(wait);
    if (!passes) break;
    stats.passes = std::move(*passes);
    for (const gl::PassTime& pass : stats.passes) {
      stats.frame_ms += pass.ms;
      if (pass.is_shadow) stats.shadow_ms += pass.ms;
    }
    if (!counts.empty()) stats.reevaluated = 0;
    for (std::size_t i = 0; i < counts.size(); i += 2) {
      const auto pixels = static_cast<double>(std::max<std::uint64_t>(gl::result_of(counts[i]), 1));
      stats.reevaluated += static_cast<double>(gl::result_of(counts[i + 1])) / pixels /
                           static_cast<double>(visibility_.size());
    }
    finished.push_back(std::move(stats));
  }
  return finished;
}

const gl::Texture& Renderer::view(const std::string& name, std::size_t light) {
  if (name == "shaded") return shaded_;
  spec_.require_view(name);
  if (!debug_view_) debug_view_ = gl::Texture(shaded_.size(), GL_RGBA8);
  if (!draw_core_view(name, frame_, light, visibility_[light], shaded_, debug_view_)) {
    techniques_[light]->draw_view(name, Frame(frame_, light), debug_view_);
  }
  return debug_view_;
}

ColorImage Renderer::read_image(const std::string& view_name, std::size_t light) {
  return view(view_name, light).download<u8vec4>(GL_RGBA, GL_UNSIGNED_BYTE, viewport().margin);
}

float Renderer::read_visibility_at(ivec2 pixel, std::size_t light) const {
  pixel += viewport().margin;
  vec2 texel(0);
  glGetTextureSubImage(visibility_[light].name(), 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_RG, GL_FLOAT,
                       sizeof texel, &texel);
  return texel.x;
}

Image<float> Renderer::read_visibility(std::size_t light) const {
  return map_pixels(visibility_[light].download<vec2>(GL_RG, GL_FLOAT, viewport().margin),
                    [](vec2 texel) { return texel.x; });
}

}  // namespace shadowlab
