find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
# Debian's Python modules belong to the system's interpreter.
find_program(SHADOWLAB_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS "support/*.cpp" "unit/*.cpp" "rendering/*.cpp")
add_executable(shadowlab_tests ${sources})
target_link_libraries(shadowlab_tests PRIVATE shadowlab_doctor shadowlab_techniques GTest::gmock GTest::gtest_main
  rapidcheck PkgConfig::openexr)
shadowlab_share_headers(shadowlab_tests <gmock/gmock.h>)
target_compile_options(shadowlab_tests PRIVATE -O0)  # They take longer to optimise than to run.
gtest_discover_tests(shadowlab_tests
  DISCOVERY_MODE PRE_TEST
  NO_PRETTY_VALUES
  PROPERTIES ENVIRONMENT SHADOWLAB_GL_DEBUG=1)

# Never built: it gives the examples the compile commands that editors and clang-tidy read.
file(GLOB examples "${PROJECT_SOURCE_DIR}/examples/*/*.cpp" "data/released_plugins/*/*.cpp")
add_library(shadowlab_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(shadowlab_examples PRIVATE shadowlab_technique)
target_include_directories(shadowlab_examples PRIVATE "${released_dir}")

# Only Clang can link it: see scripts/fuzz.
add_executable(shadowlab_fuzz EXCLUDE_FROM_ALL fuzz/readers.cpp support/any_file.cpp)
target_include_directories(shadowlab_fuzz PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(shadowlab_fuzz PRIVATE shadowlab_import)
target_link_options(shadowlab_fuzz PRIVATE -fsanitize=fuzzer)

# A file whose tests all need outside data exits with 77 without it, which shows as "Skipped".
file(GLOB scripts CONFIGURE_DEPENDS "cli/test_*.py")
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME cli.${name} COMMAND "${SHADOWLAB_PYTHON}" -B -m pytest -q -rs -p no:cacheprovider "${script}")
  set_tests_properties(cli.${name} PROPERTIES
    SKIP_RETURN_CODE 77
    LABELS program
    ENVIRONMENT "SHADOWLAB_GL_DEBUG=1;SHADOWLAB_BINARY=$<TARGET_FILE:shadowlab>")
endforeach()
set_tests_properties(cli.test_package cli.test_wheel cli.test_drivers PROPERTIES COST 1000)  # The longest start first.

add_test(NAME docs.tables_are_current
  COMMAND "${SHADOWLAB_PYTHON}" -B "${PROJECT_SOURCE_DIR}/scripts/update_docs.py" --check --binary $<TARGET_FILE:shadowlab>)
set_tests_properties(docs.tables_are_current PROPERTIES LABELS program)
