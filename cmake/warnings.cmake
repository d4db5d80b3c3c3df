# Language level and warnings for one of our targets. Nothing here reaches a consumer.
function(beacon_set_warnings target)
  set_target_properties(${target} PROPERTIES C_STANDARD 99 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Wcast-align
      -Wstrict-prototypes -Wmissing-prototypes -Wdouble-promotion -Wundef -Wvla -Wformat=2
      -Wwrite-strings $<$<BOOL:${BEACON_STRICT}>:-Werror>)
  endif()
endfunction()
