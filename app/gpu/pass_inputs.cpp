// The part of Pass that gives a program what it reads and stores to.
#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "gl/context.h"
#include "gl/lookup_counter.h"
#include "gl/storage_buffer.h"
#include "gpu/device.h"
#include "gpu/pass.h"

namespace shadowlab {

Pass& Pass::define(std::string text, bool wanted) {
  if (wanted) program_.defines.push_back(std::move(text));
  return *this;
}

Pass& Pass::set(std::string uniform, const gl::UniformValue& value) {
  uniforms_.emplace_back(std::move(uniform), value);
  return *this;
}

Pass& Pass::set_array(const std::string& uniform, const std::vector<vec4>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) set(fmt::format("{}[{}]", uniform, i), values[i]);
  return *this;
}

Pass& Pass::read(std::string sampler, const gl::Texture& texture) {
  set(sampler, static_cast<int>(textures_.size()));
  textures_.push_back({std::move(sampler), &texture, gl::Access::kOrdered});
  return *this;
}

Pass& Pass::read_if_used(std::string sampler, std::function<const gl::Texture&()> make) {
  textures_on_demand_.emplace_back(std::move(sampler), std::move(make));
  return *this;
}

Pass& Pass::read(std::string block, const gl::StorageBuffer& buffer) {
  buffers_.push_back({std::move(block), &buffer, gl::Access::kOrdered});
  return *this;
}

Pass& Pass::write(std::string image, const gl::Texture& texture) {
  read(std::move(image), texture);
  textures_.back().access = gl::Access::kStore;
  return *this;
}

Pass& Pass::write(std::string block, const gl::StorageBuffer& buffer) {
  buffers_.push_back({std::move(block), &buffer, gl::Access::kStore});
  return *this;
}

Pass& Pass::tally(std::string block, const gl::StorageBuffer& buffer) {
  buffers_.push_back({std::move(block), &buffer, gl::Access::kTally});
  return *this;
}

void Pass::prepare(gl::Uses uses, std::uint64_t state) {
  if (gl::logs_passes()) {
    fmt::print(stderr, "pass {} {} {} {}{}\n", name_, program_.vertex, program_.fragment,
               join(program_.defines, ","), device().shaders.counts_lookups() ? " counting" : "");
  }
  gl::Program& program = device().shaders.get(program_);
  for (const auto& [sampler, make] : std::exchange(textures_on_demand_, {})) {
    if (program.uniforms().contains(sampler)) read(sampler, make());
  }
  glUseProgram(program.name());
  bind_textures(program, uses);
  bind_buffers(program, uses);
  set_uniforms(program);
  uses.commit();
  bound_program_ = &program;

  // Drivers specialise a program for its state and formats when they first meet them.
  for (const auto& texture : textures_) state = state * 65599 + texture.memory->sampling_kind();
  program.note_draw_state(state);
}

void Pass::bind_textures(const gl::Program& program, gl::Uses& uses) {
  int images = 0;
  for (GLuint unit = 0; unit < textures_.size(); ++unit) {
    const auto& [uniform, texture, access] = textures_[unit];
    if (!program.uniforms().contains(uniform)) continue;
    const bool stores = access == gl::Access::kStore;
    const bool is_image = program.is_image(uniform);
    if (stores && !is_image)
      throw Error("pass \"{}\" writes {} of {}, which is no image", name_, uniform, program_.fragment);
    if (*texture)
      uses.add(texture->use_times(),
               is_image ? GL_SHADER_IMAGE_ACCESS_BARRIER_BIT : GL_TEXTURE_FETCH_BARRIER_BIT, access);
    if (is_image) {
      glBindImageTexture(images, texture->name(), 0, texture->is_array() ? GL_TRUE : GL_FALSE, 0,
                         stores ? GL_READ_WRITE : GL_READ_ONLY, texture->format());
      set(uniform, images++);
    } else {
      glBindTextureUnit(unit, texture->name());
    }
  }
}

void Pass::bind_buffers(const gl::Program& program, gl::Uses& uses) const {
  if (buffers_.empty() && !program_.is_compute())
    return;  // As in the first release, a draw may bind its own.
  if (std::ssize(program.blocks()) > gl::kCountsBinding)
    throw Error("{} has {} storage blocks; the limit is {}", program_.fragment, program.blocks().size(),
                gl::kCountsBinding);
  GLuint binding = 0;
  for (const auto& [block, index] : program.blocks()) {
    const auto given = std::ranges::find(buffers_, block, &Bound<gl::StorageBuffer>::name);
    if (given == buffers_.end())
      throw Error("pass \"{}\" neither reads nor writes the storage block {} of {}", name_, block,
                  program_.fragment);
    glShaderStorageBlockBinding(program.name(), index, binding);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding++, given->memory->name());
    uses.add(given->memory->use_times(), GL_SHADER_STORAGE_BARRIER_BIT, given->access);
  }
}

void Pass::set_uniforms(const gl::Program& program) const {
  for (const auto& [uniform, location] : program.uniforms()) {
    // The last value given wins.
    const auto given = std::find_if(uniforms_.rbegin(), uniforms_.rend(),
                                    [&wanted = uniform](const auto& entry) { return entry.first == wanted; });
    if (given == uniforms_.rend()) {
      throw Error("pass \"{}\" does not set the uniform {} of {}", name_, uniform, program_.fragment);
    }
    program.set(location, given->second);
  }
}

void Pass::rebind(const std::string& sampler, const gl::Texture& texture) const {
  const auto entry = std::ranges::find(textures_, sampler, &Bound<gl::Texture>::name);
  texture.before(GL_TEXTURE_FETCH_BARRIER_BIT);
  glBindTextureUnit(entry - textures_.begin(), texture.name());
  bound_program_->note_draw_state(texture.sampling_kind());
}

}  // namespace shadowlab
