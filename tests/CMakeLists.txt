find_package(Catch2 2.13 QUIET)
if(NOT Catch2_FOUND)
  find_package(Catch2 3 REQUIRED)
endif()
find_package(xsimd REQUIRED)
include_directories(. .. ../examples)

# Catch2's macros use __COUNTER__.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
  list(APPEND econspeed_warnings -Wno-c2y-extensions)
endif()

if(TARGET Catch2::Catch2WithMain)
  # A prebuilt Catch2 2 may be C++14.
  add_compile_definitions(CATCH_CONFIG_NO_CPP17_STRING_VIEW)
  add_library(econspeed_catch ALIAS Catch2::Catch2WithMain)
else()
  add_library(econspeed_catch OBJECT unit/catch2_main.cpp)
  target_link_libraries(econspeed_catch PUBLIC Catch2::Catch2)
  target_compile_options(econspeed_catch PRIVATE ${ECONSPEED_QUICK_FLAGS})
endif()

add_compile_definitions(ECONSPEED_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

# The files of each program spend their time in the code that they share, so they are compiled as one.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

option(ECONSPEED_BUILD_SOAKS "Among the tests, build the soaks" ON)
if(ECONSPEED_BUILD_SOAKS)
  econspeed_program(soak SOURCES soak/main.cpp soak/legs.cpp soak/routes.cpp soak/profiles.cpp
    LINK econspeed_calls)
  add_test(NAME soak COMMAND econspeed_soak soak 1e5)
  add_test(NAME route_soak COMMAND econspeed_soak route_soak 4000)
  # Rare routes with tight legs: one closes another, a time is just in reach, or the CI jumps.
  foreach(seed 2787 6307 7047 8487 16647 27267 29247 40967 47907 59927 71243 107687 129547
      192067 261087 359727 361667 388342 442347 444487 462787 477987)
    add_test(NAME route_soak_${seed} COMMAND econspeed_soak route_soak 1 ${seed})
  endforeach()
  add_test(NAME profile_soak COMMAND econspeed_soak profile_soak 100)
  # Rare flights: each needs an edge of the lattice that the first hundred do not.
  foreach(seed 212 546 1078 1110 1127 1952 2178 3382 3850 4869 5824 6970 7155 7610 9294 9762
      20710 20925 22082 22448 30366 31415 32536 35946 35978 38637 43162 43355 51702 71298)
    add_test(NAME profile_soak_${seed} COMMAND econspeed_soak profile_soak 1 ${seed})
  endforeach()
endif()

# A test has the name of its file in unit/.
set(in_double air any_aircraft bada batch battery cost crew custom delay differentiable dispatch fleet fly
  free_route gates geo  handbook hostile instructions model paper profile reference restrictions route runway solve speeds traps
  weather_grid)
set(number_types precision)
foreach(group in_double number_types)
  list(TRANSFORM ${group} REPLACE "(.+)" "unit/\\1_test.cpp" OUTPUT_VARIABLE sources)
  add_library(econspeed_${group}_tests OBJECT ${sources})
  target_link_libraries(econspeed_${group}_tests PRIVATE econspeed_calls econspeed_catch)
  target_compile_options(econspeed_${group}_tests PRIVATE ${econspeed_warnings} ${ECONSPEED_QUICK_FLAGS})
  list(APPEND unit_objects $<TARGET_OBJECTS:econspeed_${group}_tests>)
  foreach(name IN LISTS ${group})
    add_test(NAME ${name} COMMAND econspeed_unit "-#" "[#${name}_test]")
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
  endforeach()
endforeach()
# Of the functions that both have, the linker keeps the first, which is optimised.
econspeed_program(unit SOURCES $<TARGET_OBJECTS:econspeed_calls> ${unit_objects}
  LINK econspeed::batch econspeed_catch)
set(CMAKE_UNITY_BUILD OFF)

# Alone, for the thread sanitizer.
econspeed_program(batch_test SOURCES unit/batch_test.cpp LINK econspeed_calls econspeed_catch)

econspeed_program(bada_check SOURCES bada/check.cpp)
target_compile_options(econspeed_bada_check PRIVATE ${ECONSPEED_QUICK_FLAGS})
set_target_properties(econspeed_bada_check econspeed_batch_test PROPERTIES EXCLUDE_FROM_ALL ON)

if(TARGET econspeed_tool)
  find_package(Python3 REQUIRED)
  set(tool_tests solve fly plan battery crew dispatch answers simbrief waypoints aircraft released
    delay routes)
  get_target_property(tool_libraries econspeed_io LINK_LIBRARIES)
  if(ECONSPEED_ECCODES_LIBRARY IN_LIST tool_libraries)
    list(PREPEND tool_tests forecast free_route)
  endif()
  foreach(name IN LISTS tool_tests)
    add_test(NAME tool_${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/tool")
    set_tests_properties(tool_${name} PROPERTIES ENVIRONMENT
      "ECONSPEED=$<TARGET_FILE:econspeed_tool>;ECCODES=${ECONSPEED_ECCODES_LIBRARY}")
  endforeach()
endif()

# An example fails if the library does.
foreach(example IN LISTS econspeed_examples)
  add_test(NAME example_${example} COMMAND econspeed_${example})
endforeach()

option(ECONSPEED_BUILD_BENCHMARK "Among the tests, build the benchmark" OFF)
if(ECONSPEED_BUILD_BENCHMARK)
  find_package(benchmark REQUIRED)
  find_package(GSL REQUIRED)
  set(rows bench/legs.cpp bench/models.cpp bench/profiles.cpp)
  econspeed_program(bench SOURCES ${rows} bench/main.cpp bench/routes.cpp bench/threads.cpp
    LINK econspeed::batch benchmark::benchmark GSL::gsl)
  set(ECONSPEED_RELEASE_HEADERS "" CACHE PATH "The include folder of release 1.2, as a peer")
  if(ECONSPEED_RELEASE_HEADERS)
    add_library(econspeed_release OBJECT ${rows})
    target_include_directories(econspeed_release PRIVATE "${ECONSPEED_RELEASE_HEADERS}")
    target_include_directories(econspeed_release SYSTEM PRIVATE "${econspeed_xsimd_include}")
    target_compile_definitions(econspeed_release PRIVATE
      ECONSPEED_IS_RELEASE econspeed=econspeed_1_2 support=support_1_2 oracle=oracle_1_2 bench=bench_1_2
      flat_rating=engine_wear)  # which it lacks, and only a peer reads that is not run there
    target_link_libraries(econspeed_release PRIVATE econspeed::boost benchmark::benchmark)
    target_link_libraries(econspeed_bench PRIVATE econspeed_release)
    target_compile_definitions(econspeed_bench PRIVATE ECONSPEED_HAS_RELEASE)
  endif()
  if(TARGET econspeed_io)
    econspeed_program(python_peer SOURCES bench/python_peer.cpp LINK econspeed_io)
  endif()
  econspeed_program(fit SOURCES bench/fit.cpp LINK benchmark::benchmark GSL::gsl)
endif()
