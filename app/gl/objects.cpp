#include "gl/objects.h"

namespace shadowlab::gl {

namespace destroy {
void buffer(GLuint name) {
  glDeleteBuffers(1, &name);
}
void framebuffer(GLuint name) {
  glDeleteFramebuffers(1, &name);
}
void program(GLuint name) {
  glDeleteProgram(name);
}
void query(GLuint name) {
  glDeleteQueries(1, &name);
}
void shader(GLuint name) {
  glDeleteShader(name);
}
void texture(GLuint name) {
  glDeleteTextures(1, &name);
}
void vertex_array(GLuint name) {
  glDeleteVertexArrays(1, &name);
}
}  // namespace destroy

Buffer make_buffer() {
  GLuint name = 0;
  glCreateBuffers(1, &name);
  return Buffer(name);
}

Framebuffer make_framebuffer() {
  GLuint name = 0;
  glCreateFramebuffers(1, &name);
  return Framebuffer(name);
}

Query make_query(GLenum target) {
  GLuint name = 0;
  glCreateQueries(target, 1, &name);
  return Query(name);
}

VertexArray make_vertex_array() {
  GLuint name = 0;
  glCreateVertexArrays(1, &name);
  return VertexArray(name);
}

bool is_ready(const Query& query) {
  GLint ready = 0;
  glGetQueryObjectiv(query.get(), GL_QUERY_RESULT_AVAILABLE, &ready);
  return ready != 0;
}

std::uint64_t result_of(const Query& query) {
  GLuint64 result = 0;
  glGetQueryObjectui64v(query.get(), GL_QUERY_RESULT, &result);
  return result;
}

std::uint64_t& setup_events() {
  static std::uint64_t count = 0;
  return count;
}

}  // namespace shadowlab::gl
