# Run at every build, so that a manifest names the commit that was built. The output keeps its
# time stamp when nothing changed.
cmake_minimum_required(VERSION 3.21)
set(COMMIT "unknown")
if(EXISTS "${SOURCE_DIR}/.git")
  execute_process(COMMAND git -C "${SOURCE_DIR}" describe --always --dirty --abbrev=40 "--exclude=*"
    OUTPUT_VARIABLE described RESULT_VARIABLE failed OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(COMMIT "${described}")
  endif()
endif()
# Two builds with one hash compute the same, so their runs may be mixed.
file(GLOB_RECURSE code "${SOURCE_DIR}/app/*.cpp" "${SOURCE_DIR}/app/*.h"
  "${SOURCE_DIR}/techniques/*.cpp" "${SOURCE_DIR}/techniques/*.h")
foreach(file IN LISTS code)
  file(SHA256 "${file}" hash)
  string(SHA256 CODE_HASH "${CODE_HASH}${hash}")
endforeach()
include("${CMAKE_CURRENT_LIST_DIR}/public_headers.cmake")
shadowlab_public_headers("${SOURCE_DIR}/app" headers)
foreach(header IN LISTS headers)
  file(SHA256 "${SOURCE_DIR}/app/${header}" hash)
  string(SHA256 headers_hash "${headers_hash}${hash}")
endforeach()
string(SUBSTRING "${headers_hash}" 0 12 headers_hash)
set(INTERFACE "${VERSION} (headers ${headers_hash})")
configure_file("${CMAKE_CURRENT_LIST_DIR}/plugin_stamp.h.in" "${STAMP}" @ONLY)
configure_file("${SOURCE_DIR}/app/base/build_info.cpp.in" "${OUTPUT}" @ONLY)
