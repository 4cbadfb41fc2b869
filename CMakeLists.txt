cmake_minimum_required(VERSION 3.21...3.30)
project(econspeed
  VERSION 1.3.0
  DESCRIPTION "The cruise airspeed with the least direct operating cost"
  LANGUAGES CXX)

option(ECONSPEED_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ECONSPEED_BUILD_EXAMPLES "Build the examples and the tool" ${PROJECT_IS_TOP_LEVEL})
option(ECONSPEED_INSTALL "Add the install rules" ON)

include(GNUInstallDirs)

include(.cmake/econspeedBoost.cmake)
if(NOT TARGET econspeed::boost)
  message(FATAL_ERROR "Boost.Math 1.74 or later is missing: set BOOST_ROOT to its headers")
endif()
add_library(econspeed INTERFACE)
add_library(econspeed::econspeed ALIAS econspeed)
target_compile_features(econspeed INTERFACE cxx_std_20)
target_include_directories(econspeed INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(econspeed INTERFACE econspeed::boost)

include(.cmake/econspeedBatch.cmake)
if(econspeed_batch_FOUND)
  add_library(econspeed_batch INTERFACE)
  add_library(econspeed::batch ALIAS econspeed_batch)
  target_include_directories(econspeed_batch SYSTEM INTERFACE "${econspeed_xsimd_include}")
  target_link_libraries(econspeed_batch INTERFACE econspeed Threads::Threads)
else()
  message(STATUS "econspeed::batch is left out: it needs xsimd 8.1 or later")
endif()

if(ECONSPEED_INSTALL)
  include(.cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(.cmake/reference.cmake)
endif()

if(ECONSPEED_BUILD_TESTS OR ECONSPEED_BUILD_EXAMPLES)
  include(.cmake/programs.cmake)
endif()
if(ECONSPEED_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(ECONSPEED_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
