#include "gl/texture.h"

#include <algorithm>
#include <bit>

#include "base/error.h"
#include "gl/barriers.h"
#include "gl/context.h"
#include "gl/memory.h"

namespace shadowlab::gl {
namespace {

int texel_bytes(GLenum format) {
  int bits = 0;
  for (const GLenum channel :
       {GL_INTERNALFORMAT_RED_SIZE, GL_INTERNALFORMAT_GREEN_SIZE, GL_INTERNALFORMAT_BLUE_SIZE,
        GL_INTERNALFORMAT_ALPHA_SIZE, GL_INTERNALFORMAT_DEPTH_SIZE, GL_INTERNALFORMAT_STENCIL_SIZE}) {
    GLint size = 0;
    glGetInternalformativ(GL_TEXTURE_2D, format, channel, 1, &size);
    bits += size;
  }
  return bits / 8;
}

}  // namespace

Texture::Texture(ivec2 size, GLenum format, int levels, int layers)
    : size_(size), format_(format), layers_(layers) {
  GLint limit = 0;
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
  if (std::max(size.x, size.y) > limit) {
    throw InputError("{}x{} pixels is over this GL driver's limit of {} a side", size.x, size.y, limit);
  }
  std::int64_t texels = 0;
  for (int level = 0; level < levels; ++level) {
    texels += std::int64_t{std::max(size.x >> level, 1)} * std::max(size.y >> level, 1);
  }
  booking_ = book_bytes(texels * std::max(layers, 1) * texel_bytes(format));
  use_times_ = std::make_shared<UseTimes>();

  GLuint name = 0;
  glCreateTextures(target(), 1, &name);
  handle_ = Handle<destroy::texture>(name);
  if (layers > 0) {
    glTextureStorage3D(name, levels, format, size.x, size.y, layers);
  } else {
    glTextureStorage2D(name, levels, format, size.x, size.y);
  }
  check_errors(fmt::format("allocating a {}x{} texture", size.x, size.y));
  start();
}

void Texture::start() {
  serial_ = ++setup_events();
  life_ = std::make_shared<char>();
  const auto is_power_of_two = [](int edge) {
    return std::has_single_bit(static_cast<unsigned>(edge)) ? 1 : 0;
  };
  sampling_kind_ = format_ * 4 + is_power_of_two(size_.x) * 2 + is_power_of_two(size_.y);
  set(GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  set(GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  set(GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  set(GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  GLint levels = 0;
  glGetTextureParameteriv(name(), GL_TEXTURE_IMMUTABLE_LEVELS, &levels);
  if (levels == 1) set(GL_TEXTURE_MIN_FILTER, GL_NEAREST);
}

Texture Texture::view(int level, int layer, int layers) const {
  Texture view;
  view.size_ = glm::max(size_ >> level, 1);
  view.format_ = format_;
  view.layers_ = layers;
  view.use_times_ = use_times_;
  GLuint view_name = 0;
  glGenTextures(1, &view_name);  // A view needs a name that has no target yet.
  glTextureView(view_name, view.target(), name(), format_, level, 1, layer, std::max(layers, 1));
  view.handle_ = Handle<destroy::texture>(view_name);
  view.start();
  return view;
}

Texture Texture::level_view(int level) const {
  return view(level, 0, layers_);
}

Texture Texture::layer_view(int layer) const {
  return view(0, layer, 0);
}

Texture Texture::comparing_view() const {
  Texture comparing = level_view(0);
  comparing.smooth();
  comparing.set(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  comparing.set(GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
  return comparing;
}

void Texture::smooth() {
  set(GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  set(GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

void Texture::set(GLenum parameter, GLint value) {
  sampling_kind_ = sampling_kind_ * 65599 + parameter + value;
  glTextureParameteri(name(), parameter, value);
}

void Texture::upload(GLenum layout, GLenum type, const void* pixels, ivec2 offset, ivec2 extent) const {
  before(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glTextureSubImage2D(name(), 0, offset.x, offset.y, extent.x, extent.y, layout, type, pixels);
}

void Texture::clear(GLenum layout, GLenum type, const void* texel) const {
  before(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glClearTexImage(name(), 0, layout, type, texel);
}

void Texture::clear_depth(float depth, ivec2 offset, ivec2 extent) const {
  before(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glClearTexSubImage(name(), 0, offset.x, offset.y, 0, extent.x, extent.y, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                     &depth);
}

void Texture::copy_from(const Texture& source, ivec2 from, ivec2 to, ivec2 extent) const {
  Uses()
      .add(use_times(), GL_TEXTURE_UPDATE_BARRIER_BIT)
      .add(source.use_times(), GL_TEXTURE_UPDATE_BARRIER_BIT)
      .commit();
  glCopyImageSubData(source.name(), GL_TEXTURE_2D, 0, from.x, from.y, 0, name(), GL_TEXTURE_2D, 0, to.x, to.y,
                     0, extent.x, extent.y, 1);
}

void Texture::before(GLbitfield way) const {
  Uses().add(use_times(), way).commit();
}

void Texture::copy_from(const Texture& source, int level, int layer) const {
  const ivec2 extent = glm::max(size_ >> level, 1);
  Uses()
      .add(use_times(), GL_TEXTURE_UPDATE_BARRIER_BIT)
      .add(source.use_times(), GL_TEXTURE_UPDATE_BARRIER_BIT)
      .commit();
  glCopyImageSubData(source.name(), GL_TEXTURE_2D, level, 0, 0, 0, name(), target(), level, 0, 0, layer,
                     extent.x, extent.y, 1);
}

void Texture::download(GLenum layout, GLenum type, ivec2 margin, void* pixels, std::size_t bytes) const {
  const ivec2 extent = size_ - 2 * margin;
  before(GL_TEXTURE_UPDATE_BARRIER_BIT);
  glGetTextureSubImage(name(), 0, margin.x, margin.y, 0, extent.x, extent.y, 1, layout, type,
                       static_cast<GLsizei>(bytes), pixels);
  check_errors("rendering");
}

std::int64_t Texture::live_bytes() {
  return booked_bytes();
}

int mip_levels(ivec2 size) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(size.x, size.y))));
}

}  // namespace shadowlab::gl
