set(examples table_ii econ_speed custom_battery speed_schedule metering_delay electric_reserve
  replan)
set(econspeed_examples ${examples} PARENT_SCOPE)
foreach(example IN LISTS examples)
  econspeed_program(${example} SOURCES ${example}.cpp)
  target_compile_options(econspeed_${example} PRIVATE ${ECONSPEED_QUICK_FLAGS})
endforeach()

option(ECONSPEED_BUILD_TOOL "Among the examples, build the econspeed tool" ON)
if(ECONSPEED_BUILD_TOOL)
  add_subdirectory(io)
  add_subdirectory(tool)
endif()
