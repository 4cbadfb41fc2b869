foreach(package CLI11 tomlplusplus fmt nlohmann_json xsimd Iconv)
  find_package(${package} REQUIRED)
endforeach()

econspeed_program(tool
  SOURCES solver/solver_built_in.cpp solver/solver_bada.cpp main.cpp
          commands/catalogue.cpp commands/fly.cpp commands/levels.cpp commands/plan.cpp
          commands/solve.cpp commands/table.cpp
          input/aircraft.cpp input/coordinates.cpp input/document.cpp input/forecast.cpp
          input/file_kind.cpp input/instant.cpp input/navlog.cpp input/unit_table.cpp
          input/fuel.cpp input/grib.cpp input/quantity.cpp input/scenario.cpp input/section.cpp
          input/simbrief.cpp input/text_file.cpp input/trip.cpp input/waypoints.cpp
          output/dispatch_text.cpp output/gnuplot.cpp output/output.cpp output/plot.cpp
          output/plot_profile.cpp output/profile_data.cpp output/profile_text.cpp
          output/wording.cpp
  LINK econspeed::batch CLI11::CLI11 tomlplusplus::tomlplusplus fmt::fmt
       nlohmann_json::nlohmann_json Iconv::Iconv)
target_include_directories(econspeed_tool PRIVATE .)
set_target_properties(econspeed_tool PROPERTIES OUTPUT_NAME econspeed)
# Most files spend their time in the headers that they share, so they are compiled as one.
set_target_properties(econspeed_tool PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(solver/solver_built_in.cpp solver/solver_bada.cpp main.cpp
  input/grib.cpp input/section.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(econspeed_tool PRIVATE ECONSPEED_VERSION="${PROJECT_VERSION}")

option(ECONSPEED_USE_ECCODES "Let the tool read GRIB, if ecCodes is found" ON)
find_path(ECONSPEED_ECCODES_INCLUDE_DIR eccodes.h)
find_library(ECONSPEED_ECCODES_LIBRARY eccodes)
if(ECONSPEED_USE_ECCODES AND ECONSPEED_ECCODES_INCLUDE_DIR AND ECONSPEED_ECCODES_LIBRARY)
  target_link_libraries(econspeed_tool PRIVATE "${ECONSPEED_ECCODES_LIBRARY}")
  # On one file, so that installing ecCodes later rebuilds no other.
  set_source_files_properties(input/grib.cpp PROPERTIES
    COMPILE_DEFINITIONS ECONSPEED_HAS_ECCODES INCLUDE_DIRECTORIES "${ECONSPEED_ECCODES_INCLUDE_DIR}")
else()
  message(STATUS "The tool will not read GRIB: that needs ecCodes")
endif()
