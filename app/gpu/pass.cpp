#include "gpu/pass.h"

#include <algorithm>

#include "base/error.h"
#include "gl/barriers.h"
#include "gl/lookup_counter.h"
#include "gpu/device.h"

namespace shadowlab {
namespace {

constexpr double kDepthPerRegion = 1.0 / 256;  // As in glsl/common/regions.glsl.

void enable(GLenum capability, bool on) {
  (on ? glEnable : glDisable)(capability);
}

}  // namespace

Pass::Pass(Timeline& timeline, std::string name, std::string fragment_shader, std::string vertex_shader)
    : timeline_(timeline),
      name_(std::move(name)),
      program_{std::move(vertex_shader), std::move(fragment_shader)} {}

Device& Pass::device() const {
  return timeline_.device();
}

Pass& Pass::defer_discarded(const PixelMask& mask) {
  depth_stencil_ = &mask.stencil();
  stencil_ = Stencil::kMarkDrawn;
  return *this;
}

Pass& Pass::only_deferred(const PixelMask& mask) {
  depth_stencil_ = &mask.stencil();
  stencil_ = Stencil::kOnlyUnmarked;
  return *this;
}

Pass& Pass::mark_regions(const PixelMask& mask) {
  return depth_test(mask.stencil(), GL_ALWAYS, true);
}

Pass& Pass::within(const PixelMask& mask, int region) {
  region_ = region;
  return depth_test(mask.stencil(), GL_EQUAL, false);
}

Pass& Pass::count_volumes(bool from_behind) {
  stencil_ = from_behind ? Stencil::kCountBehind : Stencil::kCountBefore;
  return *this;
}

Pass& Pass::only_counted(const PixelMask& mask) {
  depth_stencil_ = &mask.stencil();
  stencil_ = Stencil::kOnlyCounted;
  return *this;
}

Pass& Pass::clamp_depth(bool wanted) {
  clamps_depth_ = wanted;
  return *this;
}

Pass& Pass::clip(bool wanted) {
  clips_ = wanted;
  return *this;
}

Pass& Pass::depth_test(const gl::Texture& depth, GLenum function, bool write) {
  depth_stencil_ = &depth;
  depth_function_ = function;
  depth_write_ = write;
  return *this;
}

Pass& Pass::additive(bool wanted) {
  blend_ = wanted ? Blend::kAdd : Blend::kNone;
  return *this;
}

Pass& Pass::over() {
  blend_ = Blend::kOver;
  return *this;
}

Pass& Pass::inset(ivec2 lower, ivec2 upper) {
  lower_inset_ = lower;
  upper_inset_ = upper;
  return *this;
}

Pass& Pass::scissor(ivec2 offset, ivec2 extent) {
  scissor_ = {offset, extent};
  return *this;
}

Pass& Pass::in_batches() {
  is_batched_ = true;
  return *this;
}

void Pass::require_stage(bool compute) const {
  if (program_.is_compute() != compute) {
    throw Error("pass \"{}\" must end in {}, since its shader is {}", name_,
                compute ? "draw_into()" : "dispatch()", program_.fragment);
  }
}

void Pass::in_stretches(int rows, int pixels_in_row, const std::function<void(int, int)>& submit) const {
  if (!is_batched_) return submit(0, rows);
  WatchdogGuard& guard = timeline_.guard();
  const auto most =
      static_cast<int>(std::clamp<std::int64_t>(guard.most_pixels() / pixels_in_row, 1, std::max(rows, 1)));
  for (int first = 0; first < rows; first += most) {
    const int count = std::min(most, rows - first);
    guard.admit(std::int64_t{count} * pixels_in_row);
    submit(first, count);
  }
}

void Pass::draw(std::vector<const gl::Texture*> targets) {
  const TimedScope scope(timeline_, name_);
  const ivec2 size = Attachments{targets, depth_stencil_}.size();
  begin(std::move(targets));
  glBindVertexArray(device().no_vertices.get());
  in_stretches(size.y, size.x, [&](int first, int count) {
    enable(GL_SCISSOR_TEST, count < size.y);
    if (count < size.y) glScissor(0, first, size.x, count);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  });
  glDisable(GL_SCISSOR_TEST);
}

void Pass::begin(std::vector<const gl::Texture*> targets) {
  require_stage(false);
  const Attachments attachments{std::move(targets), depth_stencil_};
  if (device().shaders.counts_lookups() &&
      (stencil_ == Stencil::kOnlyUnmarked || stencil_ == Stencil::kOnlyCounted))
    define(gl::kCountAfterTests);
  std::uint64_t state = depth_function_ * 32 + static_cast<int>(stencil_) * 4 + static_cast<int>(blend_);
  gl::Uses uses;
  for (const gl::Texture* target : attachments.colors) {
    state = state * 65599 + target->format();
    uses.add(target->use_times(), GL_FRAMEBUFFER_BARRIER_BIT);
  }
  prepare(std::move(uses), state);
  apply_state(timeline_.framebuffer(attachments), attachments.size());
}

void Pass::apply_state(GLuint framebuffer, ivec2 size) const {
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  const ivec2 extent = glm::max(size - lower_inset_ - upper_inset_, 0);
  glViewport(lower_inset_.x, lower_inset_.y, extent.x, extent.y);
  enable(GL_SCISSOR_TEST, scissor_.z >= 0);
  if (scissor_.z >= 0) glScissor(scissor_.x, scissor_.y, scissor_.z, scissor_.w);
  glDepthRange(region_ < 0 ? 0 : region_ * kDepthPerRegion, region_ < 0 ? 1 : region_ * kDepthPerRegion);
  glDisable(GL_CULL_FACE);
  enable(GL_BLEND, blend_ != Blend::kNone);
  glBlendEquation(GL_FUNC_ADD);
  glBlendFunc(GL_ONE, GL_ONE);
  if (blend_ == Blend::kOver) glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  apply_stencil(framebuffer);
  enable(GL_DEPTH_CLAMP, clamps_depth_);
  enable(GL_CLIP_DISTANCE0, clips_);
  enable(GL_DEPTH_TEST, depth_function_ != GL_NONE);
  if (depth_function_ != GL_NONE) glDepthFunc(depth_function_);
  glDepthMask(depth_write_ ? GL_TRUE : GL_FALSE);
}

void Pass::apply_stencil(GLuint framebuffer) const {
  enable(GL_STENCIL_TEST, stencil_ != Stencil::kOff);
  if (stencil_ == Stencil::kMarkDrawn) {
    glStencilMask(0xFF);
    glDepthMask(GL_TRUE);  // Clearing both halves of the buffer is faster than clearing one.
    if (const GLint unmarked = 0; depth_stencil_->format() == GL_DEPTH32F_STENCIL8) {
      glClearNamedFramebufferiv(framebuffer, GL_STENCIL, 0, &unmarked);  // The depths are its regions.
    } else {
      glClearNamedFramebufferfi(framebuffer, GL_DEPTH_STENCIL, 0, 0, 0);
    }
    glStencilFunc(GL_ALWAYS, 1, 0xFF);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  } else if (stencil_ == Stencil::kOnlyUnmarked) {
    glStencilMask(0);
    glStencilFunc(GL_EQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
  } else if (stencil_ == Stencil::kOnlyCounted) {
    glStencilMask(0xFF);
    glStencilFunc(GL_NOTEQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
  } else if (stencil_ != Stencil::kOff) {
    const bool from_behind = stencil_ == Stencil::kCountBehind;
    glStencilMask(0xFF);
    glStencilFunc(GL_ALWAYS, 0, 0xFF);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, from_behind ? GL_DECR_WRAP : GL_KEEP,
                        from_behind ? GL_KEEP : GL_INCR_WRAP);
    glStencilOpSeparate(GL_BACK, GL_KEEP, from_behind ? GL_INCR_WRAP : GL_KEEP,
                        from_behind ? GL_KEEP : GL_DECR_WRAP);
  }
}

}  // namespace shadowlab
