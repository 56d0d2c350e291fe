# What differs between compilers and systems. This sets OS_SIDE, the folder of core/os that is built.
if(MSVC)
  add_compile_options(/W3 /utf-8 /permissive- /bigobj /Zc:__cplusplus $<$<BOOL:${TL_WERROR}>:/WX>)
else()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  # A fused multiplication rounds differently, and a seed must give one schedule on every processor.
  add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${TL_WERROR}>:-Werror>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT WIN32)
  add_compile_options(-fno-semantic-interposition)
endif()

if(WIN32)
  set(OS_SIDE windows)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _USE_MATH_DEFINES)
else()
  set(OS_SIDE posix)
endif()
