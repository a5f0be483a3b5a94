// A copy of a storage buffer that the CPU can read later, without holding up the work that follows it.
#pragma once

#include <cstddef>
#include <span>

#include "gl/storage_buffer.h"

namespace shadowlab::gl {

class Readback {
 public:
  explicit Readback(std::size_t bytes);
  ~Readback();
  Readback(const Readback&) = delete;
  Readback& operator=(const Readback&) = delete;

  // Queues the copy of a buffer of that size.
  void start(const StorageBuffer& source);
  // Waits for that copy, and for nothing that was queued after it. The bytes last until the next start().
  std::span<const std::byte> finish() const;

 private:
  Buffer buffer_;
  std::span<const std::byte> mapped_;
  GLsync fence_ = nullptr;
};

}  // namespace shadowlab::gl
