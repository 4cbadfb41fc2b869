# The target econspeed_reference writes reference/index.html in the build folder. It needs Doxygen,
# and fails on a public name with no comment.
configure_file("${CMAKE_CURRENT_LIST_DIR}/Doxyfile.in" Doxyfile @ONLY)
add_custom_target(econspeed_reference COMMAND doxygen Doxyfile VERBATIM)
