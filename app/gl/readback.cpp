#include "gl/readback.h"

#include "base/error.h"

namespace shadowlab::gl {

Readback::Readback(std::size_t bytes) : buffer_(make_buffer()) {
  constexpr GLbitfield kAccess = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  const auto size = static_cast<GLsizeiptr>(bytes);
  glNamedBufferStorage(buffer_.get(), size, nullptr, kAccess | GL_CLIENT_STORAGE_BIT);
  const void* start = glMapNamedBufferRange(buffer_.get(), 0, size, kAccess);
  if (start == nullptr) throw Error("the GL driver could not map a buffer of {} bytes", bytes);
  mapped_ = {static_cast<const std::byte*>(start), bytes};
  ++setup_events();
}

Readback::~Readback() {
  glDeleteSync(fence_);
}

void Readback::start(const StorageBuffer& source) {
  Uses().add(source.use_times(), GL_BUFFER_UPDATE_BARRIER_BIT).commit();
  glCopyNamedBufferSubData(source.name(), buffer_.get(), 0, 0, std::ssize(mapped_));
  glDeleteSync(std::exchange(fence_, glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)));
}

std::span<const std::byte> Readback::finish() const {
  constexpr GLuint64 kSecond = 1'000'000'000;
  GLenum status = glClientWaitSync(fence_, 0, 0);
  while (status == GL_TIMEOUT_EXPIRED) status = glClientWaitSync(fence_, GL_SYNC_FLUSH_COMMANDS_BIT, kSecond);
  if (status == GL_WAIT_FAILED) throw Error("the GL driver failed while a buffer was read back");
  return mapped_;
}

}  // namespace shadowlab::gl
