// Move-only owners of GL objects.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace shadowlab::gl {

template <void (*Destroy)(GLuint)>
class Handle {
 public:
  Handle() = default;
  explicit Handle(GLuint name) : name_(name) {}
  Handle(Handle&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(name_, other.name_);
    return *this;
  }
  ~Handle() {
    if (name_ != 0) Destroy(name_);
  }

  GLuint get() const { return name_; }

 private:
  GLuint name_ = 0;
};

namespace destroy {
void buffer(GLuint name);
void framebuffer(GLuint name);
void program(GLuint name);
void query(GLuint name);
void shader(GLuint name);
void texture(GLuint name);
void vertex_array(GLuint name);
}  // namespace destroy

using Buffer = Handle<destroy::buffer>;
using Framebuffer = Handle<destroy::framebuffer>;
using Query = Handle<destroy::query>;
using VertexArray = Handle<destroy::vertex_array>;

Buffer make_buffer();
Framebuffer make_framebuffer();
Query make_query(GLenum target);
VertexArray make_vertex_array();

// Replaces the buffer's store, so draws that still read the old one cause no wait.
template <class T>
void upload(const Buffer& buffer, const std::vector<T>& values, GLenum usage) {
  glNamedBufferData(buffer.get(), static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(), usage);
}

bool is_ready(const Query& query);
std::uint64_t result_of(const Query& query);  // Waits for it.

// Counts one-off work: a texture allocated, or a program first drawn with (drivers compile then).
// A frame during which the count rose does not show the steady cost.
std::uint64_t& setup_events();

}  // namespace shadowlab::gl
