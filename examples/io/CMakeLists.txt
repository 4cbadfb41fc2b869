find_package(tomlplusplus 3.3 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml 1.11 REQUIRED)
find_package(Iconv REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/calls.cpp$")
add_library(econspeed_io STATIC ${sources})
target_compile_options(econspeed_io PRIVATE ${econspeed_warnings} ${ECONSPEED_QUICK_FLAGS})
target_link_libraries(econspeed_io PUBLIC econspeed_calls fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus pugixml::pugixml Iconv::Iconv)
# The files spend their time in the headers that they share, so they are compiled as one.
set_target_properties(econspeed_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

option(ECONSPEED_USE_ECCODES "Let the tool read GRIB, if ecCodes is found" ON)
find_path(ECONSPEED_ECCODES_INCLUDE_DIR eccodes.h)
find_library(ECONSPEED_ECCODES_LIBRARY eccodes)
if(ECONSPEED_USE_ECCODES AND ECONSPEED_ECCODES_INCLUDE_DIR AND ECONSPEED_ECCODES_LIBRARY)
  target_link_libraries(econspeed_io PRIVATE "${ECONSPEED_ECCODES_LIBRARY}")
  # On one file, so that installing ecCodes later rebuilds no other.
  set_source_files_properties(grib.cpp PROPERTIES
    COMPILE_DEFINITIONS ECONSPEED_HAS_ECCODES INCLUDE_DIRECTORIES "${ECONSPEED_ECCODES_INCLUDE_DIR}")
else()
  message(STATUS "The tool will not read GRIB: that needs ecCodes")
endif()
set_source_files_properties(grib.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
