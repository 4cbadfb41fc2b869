find_package(CLI11 2.1 REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS filesystem)

# Of the functions that both have, the linker keeps the first, which is optimised.
econspeed_program(tool
  SOURCES $<TARGET_OBJECTS:econspeed_calls> main.cpp commands/catalogue.cpp commands/fly.cpp commands/levels.cpp commands/plan.cpp
          commands/solve.cpp commands/table.cpp commands/trade_off.cpp
          output/dispatch_text.cpp output/gnuplot.cpp output/output.cpp output/plot.cpp
          output/plot_map.cpp output/plot_profile.cpp output/process.cpp output/geojson.cpp output/profile_text.cpp
  LINK econspeed_io CLI11::CLI11 Boost::filesystem)
target_include_directories(econspeed_tool PRIVATE .)
target_compile_definitions(econspeed_tool PRIVATE ECONSPEED_VERSION="${PROJECT_VERSION}")
target_compile_options(econspeed_tool PRIVATE ${ECONSPEED_QUICK_FLAGS})
# The files spend their time in the headers that they share, so they are compiled as one.
set_target_properties(econspeed_tool PROPERTIES
  OUTPUT_NAME econspeed UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
