// Embree 3 and 4 behind one set of calls.
#pragma once

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <memory>
#include <mutex>

#include "base/error.h"

namespace shadowlab::compat {

// Starting a device takes longer than building a small tree, so all users share one.
inline std::shared_ptr<RTCDeviceTy> shared_device() {
  static std::mutex mutex;
  static std::weak_ptr<RTCDeviceTy> shared;
  const std::scoped_lock lock(mutex);
  if (std::shared_ptr<RTCDeviceTy> device = shared.lock()) return device;
  RTCDevice started = rtcNewDevice(nullptr);
  if (started == nullptr)
    throw Error("Embree did not start (error {})", static_cast<int>(rtcGetDeviceError(nullptr)));
  std::shared_ptr<RTCDeviceTy> device(started, rtcReleaseDevice);
  shared = device;
  return device;
}

inline void intersect(RTCScene scene, RTCRayHit& query) {
#if RTC_VERSION_MAJOR >= 4
  rtcIntersect1(scene, &query);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene, &context, &query);
#endif
}

inline void occlude(RTCScene scene, const int* active, RTCRay16& rays) {
#if RTC_VERSION_MAJOR >= 4
  rtcOccluded16(active, scene, &rays);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded16(active, scene, &context, &rays);
#endif
}

}  // namespace shadowlab::compat
