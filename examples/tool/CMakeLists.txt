foreach(package CLI11 tomlplusplus fmt nlohmann_json xsimd Iconv)
  find_package(${package} REQUIRED)
endforeach()

econspeed_program(tool
  SOURCES solver_built_in.cpp solver_bada.cpp aircraft.cpp catalogue.cpp fly.cpp gnuplot.cpp
          levels.cpp main.cpp output.cpp plan.cpp plot.cpp plot_profile.cpp profile_text.cpp
          quantity.cpp scenario.cpp section.cpp solve.cpp table.cpp text_file.cpp trip.cpp
  LINK econspeed::batch CLI11::CLI11 tomlplusplus::tomlplusplus fmt::fmt
       nlohmann_json::nlohmann_json Iconv::Iconv)
set_target_properties(econspeed_tool PROPERTIES OUTPUT_NAME econspeed)
target_compile_definitions(econspeed_tool PRIVATE ECONSPEED_VERSION="${PROJECT_VERSION}")
