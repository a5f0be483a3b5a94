// One draw or dispatch: a program, everything that it reads, and where it writes.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "gl/program_spec.h"
#include "gl/texture.h"

namespace shadowlab {

namespace gl {
class Program;
class StorageBuffer;
class Uses;
enum class Access;
}  // namespace gl
struct Device;
class TileList;
class Timeline;

// A stencil buffer that splits a frame's pixels between a cheap pass and a dear one. Hardware and
// llvmpipe alike skip masked pixels before the shader runs, which an `if` does not achieve.
class PixelMask {
 public:
  // `has_regions` is for Pass::within().
  explicit PixelMask(ivec2 size, bool has_regions = false)
      : stencil_(size, has_regions ? GL_DEPTH32F_STENCIL8 : GL_DEPTH24_STENCIL8) {}
  const gl::Texture& stencil() const { return stencil_; }

 private:
  gl::Texture stencil_;
};

// Built in one chained expression that ends in draw_into(), or for a .comp shader, in dispatch(). A pass sets
// all the state that it needs, and throws if the program has a uniform or a storage block that it did not
// set. Memory barriers follow from its read() and write().
class Pass {
 public:
  Pass(Timeline& timeline, std::string name, std::string fragment_shader,
       std::string vertex_shader = gl::kFullScreenShader);

  Device& device() const;

  // Adds `#define text` to both shaders.
  Pass& define(std::string text, bool wanted = true);
  Pass& set(std::string uniform, const gl::UniformValue& value);
  Pass& set(std::string uniform, double value) {
    return set(std::move(uniform), gl::UniformValue(static_cast<float>(value)));
  }
  Pass& set(std::string uniform, int value) { return set(std::move(uniform), gl::UniformValue(value)); }
  Pass& set_array(const std::string& uniform, const std::vector<vec4>& values);
  // Through a sampler, or a readonly image.
  Pass& read(std::string sampler, const gl::Texture& texture);
  // For a texture that costs work to make: `make` is called only if the shader reads the sampler.
  Pass& read_if_used(std::string sampler, std::function<const gl::Texture&()> make);
  // Anything that knows its own uniforms and defines: the G-buffer, a shadow map, a history.
  template <class Source>
  Pass& read(const Source& source) {
    source.bind(*this);
    return *this;
  }
  Pass& read(std::string block, const gl::StorageBuffer& buffer);

  // What the shader stores to, plainly or by atomics. It may read that too.
  Pass& write(std::string image, const gl::Texture& texture);
  Pass& write(std::string block, const gl::StorageBuffer& buffer);
  // Empties the list, for the shader to fill by list_tile().
  Pass& write(const TileList& tiles);
  // For counts that shaders only add to. Passes that tally do not wait for each other.
  Pass& tally(std::string block, const gl::StorageBuffer& buffer);

  // For a shader that may run long: if the frame is slow, its pixels go to the GPU in several submissions, so
  // that they cannot set off its watchdog.
  Pass& in_batches();
  static constexpr int kBatchPixels = 1 << 18;  // The fewest in one.

  // Pixels that the shader discards are left in the mask for a later pass.
  Pass& defer_discarded(const PixelMask& mask);
  // Runs only on the pixels left in the mask. Declare early_fragment_tests in the shader.
  Pass& only_deferred(const PixelMask& mask);
  // Puts each pixel in the region that the shader gives to set_region() of common/regions.glsl.
  Pass& mark_regions(const PixelMask& mask);
  // Runs only on the pixels of one of those. Declare early_fragment_tests in the shader.
  Pass& within(const PixelMask& mask, int region);
  // For a pass that draws closed volumes with depth_test() on a mask's stencil(): adds to each pixel's count
  // how many of them hold its point, modulo 256. It counts the faces behind that point, or else those before
  // it, which is right only for volumes that the near plane is outside of.
  Pass& count_volumes(bool from_behind);
  // Runs only on the pixels whose count is not 0, and makes it 0. Declare early_fragment_tests in the shader.
  Pass& only_counted(const PixelMask& mask);
  // Geometry beyond the near or far plane is drawn on it, not cut off.
  Pass& clamp_depth(bool wanted = true);
  // Geometry is cut off where the vertex shader's gl_ClipDistance[0] is below 0.
  Pass& clip(bool wanted = true);
  Pass& depth_test(const gl::Texture& depth, GLenum function, bool write);
  // Adds to what the targets hold.
  Pass& additive(bool wanted = true);
  // Blends over what the targets hold, by the output's alpha.
  Pass& over();
  // Leaves out this many pixels on each side.
  Pass& inset(ivec2 margin) { return inset(margin, margin); }
  Pass& inset(ivec2 lower, ivec2 upper);
  // For a pass that draws geometry: leaves all but this rectangle alone. Unlike inset(), it moves nothing.
  Pass& scissor(ivec2 offset, ivec2 extent);

  // Runs the fragment shader over all of the targets, which must have one size.
  template <class... Targets>
  void draw_into(const Targets&... targets) {
    draw({&targets...});
  }

  // Runs the compute shader in enough work groups to cover so many invocations.
  void dispatch(ivec2 size);
  // In one work group for each listed tile. The GPU finds their number, so nothing waits for it.
  void dispatch(const TileList& tiles);

  // For passes that draw geometry: binds everything, and leaves the draw calls to the caller.
  void begin(std::vector<const gl::Texture*> targets);
  // After begin(): swaps the texture of a sampler that was given to read().
  void rebind(const std::string& sampler, const gl::Texture& texture) const;

 private:
  enum class Stencil { kOff, kMarkDrawn, kOnlyUnmarked, kCountBefore, kCountBehind, kOnlyCounted };
  enum class Blend { kNone, kAdd, kOver };
  template <class Memory>
  struct Bound {
    std::string name;
    const Memory* memory;
    gl::Access access;
  };

  void draw(std::vector<const gl::Texture*> targets);
  // Calls `submit` for stretches of the rows, each as long as the watchdog allows.
  void in_stretches(int rows, int pixels_in_row,
                    const std::function<void(int first, int count)>& submit) const;
  void apply_state(GLuint framebuffer, ivec2 size) const;
  void apply_stencil(GLuint framebuffer) const;
  // Binds the program and all that it uses, and issues the barrier that those and `uses` need.
  void prepare(gl::Uses uses, std::uint64_t state);
  void bind_textures(const gl::Program& program, gl::Uses& uses);
  void bind_buffers(const gl::Program& program, gl::Uses& uses) const;
  void set_uniforms(const gl::Program& program) const;
  void require_stage(bool compute) const;

  Timeline& timeline_;
  std::string name_;
  gl::ProgramSpec program_;
  gl::Program* bound_program_ = nullptr;
  std::vector<std::pair<std::string, gl::UniformValue>> uniforms_;
  std::vector<Bound<gl::Texture>> textures_;
  std::vector<Bound<gl::StorageBuffer>> buffers_;
  std::vector<std::pair<std::string, std::function<const gl::Texture&()>>> textures_on_demand_;
  const gl::Texture* depth_stencil_ = nullptr;
  Stencil stencil_ = Stencil::kOff;
  GLenum depth_function_ = GL_NONE;
  bool depth_write_ = false;
  bool clamps_depth_ = false;
  bool clips_ = false;
  Blend blend_ = Blend::kNone;
  bool is_batched_ = false;
  int region_ = -1;
  ivec2 lower_inset_{0};
  ivec2 upper_inset_{0};
  ivec4 scissor_{0, 0, -1, -1};
};

}  // namespace shadowlab
