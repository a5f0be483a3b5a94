// Two-dimensional textures, and arrays of them.
#pragma once

#include <cstdint>
#include <memory>

#include "base/image.h"
#include "gl/objects.h"

namespace shadowlab::gl {

struct UseTimes;

// Immutable storage. It starts with nearest filtering, clamped edges and undefined contents.
class Texture {
 public:
  Texture() = default;
  // Throws InputError if the size is over the driver's limit.
  Texture(ivec2 size, GLenum format, int levels = 1) : Texture(size, format, levels, 0) {}
  static Texture array(ivec2 size, GLenum format, int layers, int levels = 1) {
    return {size, format, levels, layers};
  }

  explicit operator bool() const { return handle_.get() != 0; }
  GLuint name() const { return handle_.get(); }
  ivec2 size() const { return size_; }
  GLenum format() const { return format_; }
  // Unlike a GL name, never used twice.
  std::uint64_t serial() const { return serial_; }
  // Expires with the texture.
  std::weak_ptr<void> life() const { return life_; }
  // A hash of what a driver may compile into a shader that samples it.
  std::uint64_t sampling_kind() const { return sampling_kind_; }

  // One mip level as a texture of its own, sharing this one's memory.
  Texture level_view(int level) const;
  // One layer of an array as a two-dimensional texture, likewise.
  Texture layer_view(int layer) const;
  // All of a depth texture, for a shadow sampler that filters its comparisons bilinearly.
  Texture comparing_view() const;
  // Filters bilinearly.
  void smooth();
  // For what all techniques share, and none should be charged with in live_bytes().
  void leave_uncounted() { booking_.reset(); }
  void set(GLenum parameter, GLint value);
  void upload(GLenum layout, GLenum type, const void* pixels, ivec2 offset, ivec2 extent) const;
  // Its first level; to zeros, if no texel is given.
  void clear(GLenum layout, GLenum type, const void* texel = nullptr) const;
  // A rectangle of a two-dimensional depth texture.
  void clear_depth(float depth, ivec2 offset, ivec2 extent) const;
  // A rectangle, between two-dimensional textures.
  void copy_from(const Texture& source, ivec2 from, ivec2 to, ivec2 extent) const;
  // Into one level and layer, from the same level of a two-dimensional texture.
  void copy_from(const Texture& source, int level = 0, int layer = 0) const;

  // Waits for the GPU. `margin` pixels are left out on each side.
  template <class Pixel>
  Image<Pixel> download(GLenum layout, GLenum type, ivec2 margin = ivec2(0)) const {
    Image<Pixel> image(size_ - 2 * margin);
    download(layout, type, margin, image.pixels.data(), image.pixels.size() * sizeof(Pixel));
    return image;
  }

  // Passes and the functions here wait for what shaders have stored. Before a GL call of your own on name(),
  // call this with the bit of glMemoryBarrier that stands for it.
  void before(GLbitfield way) const;
  UseTimes& use_times() const { return *use_times_; }
  bool is_array() const { return layers_ > 0; }

  // The memory of all textures and storage buffers that exist now.
  static std::int64_t live_bytes();

 private:
  void download(GLenum layout, GLenum type, ivec2 margin, void* pixels, std::size_t bytes) const;
  void start();
  Texture(ivec2 size, GLenum format, int levels, int layers);
  Texture view(int level, int layer, int layers) const;
  GLenum target() const { return layers_ > 0 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D; }

  Handle<destroy::texture> handle_;
  ivec2 size_{0};
  GLenum format_ = 0;
  int layers_ = 0;  // 0 if it is no array.
  std::uint64_t serial_ = 0;
  std::uint64_t sampling_kind_ = 0;
  std::shared_ptr<void> life_;
  std::shared_ptr<UseTimes> use_times_;  // Shared with its views.
  std::shared_ptr<void> booking_;        // Its share of live_bytes().
};

// How many levels a full mip chain has.
int mip_levels(ivec2 size);

}  // namespace shadowlab::gl
