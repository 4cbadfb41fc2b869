# What the project's own programs share. None of it reaches a consumer.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

include("${CMAKE_CURRENT_LIST_DIR}/warnings.cmake")

set(ECONSPEED_QUICK_FLAGS "" CACHE STRING "Flags such as -O0, for the programs whose speed is no matter")

# econspeed_program(name SOURCES ... [LINK ...]) builds the target econspeed_<name> as bin/<name>.
function(econspeed_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  add_executable(econspeed_${name} ${arg_SOURCES})
  target_link_libraries(econspeed_${name} PRIVATE econspeed::econspeed ${arg_LINK})
  target_compile_options(econspeed_${name} PRIVATE ${econspeed_warnings})
  set_target_properties(econspeed_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endfunction()

# The library's slowest calls, compiled once for the tool and the tests.
if(TARGET econspeed::batch)
  add_library(econspeed_calls STATIC EXCLUDE_FROM_ALL examples/io/calls.cpp)
  target_include_directories(econspeed_calls PUBLIC examples)
  target_compile_options(econspeed_calls PRIVATE ${econspeed_warnings})
  target_link_libraries(econspeed_calls PUBLIC econspeed::batch)
endif()
