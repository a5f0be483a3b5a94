# What `cmake --install` copies, and the Debian package that `cpack` makes of it. The result can be moved.
include(CMakePackageConfigHelpers)

install(TARGETS shadowlab)
install(DIRECTORY configs examples glsl report scenes schemas DESTINATION "${data_dir}"
  PATTERN build EXCLUDE)
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)
install(DIRECTORY docs results TYPE DOC)
install(FILES scripts/lib/completion.bash RENAME shadowlab
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# Scripts stay beside the data that they read, and are linked to from beside the program.
foreach(script new_technique plot_results)
  string(REPLACE "_" "-" command "shadowlab-${script}")
  install(PROGRAMS scripts/${script}.py DESTINATION "${data_dir}/scripts")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/links")
  file(CREATE_LINK "${data_from_program}/scripts/${script}.py" "${PROJECT_BINARY_DIR}/links/${command}" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/links/${command}" TYPE BIN)
endforeach()

set(include_dir "${CMAKE_INSTALL_INCLUDEDIR}/shadowlab")
shadowlab_public_headers("${PROJECT_SOURCE_DIR}/app" headers)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES "app/${header}" DESTINATION "${include_dir}/${folder}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "app/${header}")
endforeach()
install(FILES "${plugin_stamp}" DESTINATION "${include_dir}")
install(DIRECTORY "${glad_dir}/include/" "${released_dir}/" DESTINATION "${include_dir}")

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/shadowlab")
configure_package_config_file(cmake/shadowlab-config.cmake.in shadowlab-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(shadowlab-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/shadowlab-config.cmake" "${PROJECT_BINARY_DIR}/shadowlab-config-version.cmake"
  DESTINATION "${package_dir}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The shadowlab authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "testbed for real-time shadow techniques")
set(CPACK_PACKAGE_DESCRIPTION "Times shadow techniques and scores them against ray-traced truth, with or without a display.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is opened at run time, and so is not found from the program's symbols.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, libegl-mesa0 | libegl-vendor, libgl1, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates, cmake, g++, libfmt-dev, libglm-dev, make, nlohmann-json3-dev, python3")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, ffmpeg, python3-matplotlib")
include(CPack)
