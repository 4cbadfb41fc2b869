# A relocatable package: the headers, CMake's and pkg-config's files, and a CPack archive.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/econspeed")

install(DIRECTORY include/ TYPE INCLUDE)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/econspeed")
install(TARGETS econspeed EXPORT econspeedTargets)
install(EXPORT econspeedTargets NAMESPACE econspeed:: DESTINATION "${package_dir}")

configure_package_config_file(.cmake/econspeedConfig.cmake.in econspeedConfig.cmake
  INSTALL_DESTINATION "${package_dir}")
# Every release keeps the programs written against earlier ones working.
write_basic_package_version_file(econspeedConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES
  "${PROJECT_BINARY_DIR}/econspeedConfig.cmake"
  "${PROJECT_BINARY_DIR}/econspeedConfigVersion.cmake"
  .cmake/econspeedBatch.cmake
  .cmake/econspeedBoost.cmake
  DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_include
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(.cmake/econspeed.pc.in econspeed.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/econspeed.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "econspeed-${PROJECT_VERSION}")
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build")
  include(CPack)
endif()
