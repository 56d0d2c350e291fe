cmake_minimum_required(VERSION 3.22)
project(temporal_labeling VERSION 1.2.0 LANGUAGES CXX)

option(TL_PLUGIN "Build the QGIS plugin, and not only core" ON)
option(TL_TESTS "Build the tests and benchmarks" OFF)
option(TL_WERROR "Treat compiler warnings as errors" OFF)
set(TL_SANITIZE "" CACHE STRING "Sanitizers for core and its tests, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Libraries outside the system's folders, as in a conda environment, are found where they were linked.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(cmake/Compiler.cmake)
include_directories(${PROJECT_SOURCE_DIR})

# The build folder holds a whole plugin, laid out as it is installed.
set(PLUGIN_FOLDER ${PROJECT_BINARY_DIR}/plugins/temporal_labeling)

include(cmake/Libraries.cmake)

file(GLOB os_sources CONFIGURE_DEPENDS core/os/${OS_SIDE}/*.cpp)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/core/os/(posix|windows)/[^/]*$")
add_library(core STATIC ${core_sources} ${os_sources})
target_link_libraries(core PUBLIC Threads::Threads ${CMAKE_DL_LIBS} PRIVATE ${GEOS_TARGET} ${PROJ_TARGET} lbfgs)
compile_by_folder(core)
if(TL_SANITIZE)
  target_compile_options(core PUBLIC -O1 -g1 -fsanitize=${TL_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  target_link_options(core PUBLIC -fsanitize=${TL_SANITIZE})
endif()

add_executable(temporal_labeling_cbc worker/cbc_worker.cpp ${os_sources})
target_link_libraries(temporal_labeling_cbc PRIVATE cbc Threads::Threads ${CMAKE_DL_LIBS})
# With a generator expression, no generator adds a folder for the configuration.
set_target_properties(temporal_labeling_cbc PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PLUGIN_FOLDER}>)

add_executable(system_check EXCLUDE_FROM_ALL tests/systems/system_check.cpp)
target_link_libraries(system_check PRIVATE core)
add_dependencies(system_check temporal_labeling_cbc)
if(WIN32)
  add_executable(held_files_check EXCLUDE_FROM_ALL tests/systems/held_files_check.cpp ${os_sources})
endif()

if(TL_PLUGIN)
  include(cmake/Qgis.cmake)
  include(cmake/Plugin.cmake)
  include(cmake/Packages.cmake)
endif()
if(TL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
