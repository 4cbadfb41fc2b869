# For the project's own programs. None of them reaches a consumer.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(econspeed_warnings
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast -Wcast-qual
    -Wnon-virtual-dtor -Wimplicit-fallthrough -Werror)
endif()
