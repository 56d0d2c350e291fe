# GEOS, PROJ, libLBFGS and CBC. This sets GEOS_TARGET and PROJ_TARGET, and makes the targets `lbfgs` and `cbc`.
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)

# Sets NAME_TARGET from the library's own CMake package, or else from pkg-config.
macro(find_dependency_target name target module)
  find_package(${name} CONFIG QUIET)
  if(TARGET ${target})
    set(${name}_TARGET ${target})
  elseif(PKG_CONFIG_FOUND)
    pkg_check_modules(${name}_MODULE REQUIRED IMPORTED_TARGET ${module})
    set(${name}_TARGET PkgConfig::${name}_MODULE)
  else()
    message(FATAL_ERROR "${name} was not found. Add its folder to CMAKE_PREFIX_PATH, or install pkg-config.")
  endif()
endmacro()

find_dependency_target(GEOS GEOS::geos_c geos)
find_dependency_target(PROJ PROJ::proj proj)

# QGIS does not bring libLBFGS, so it is linked statically where it can be.
find_path(LBFGS_INCLUDE_DIR lbfgs.h REQUIRED)
find_library(LBFGS_LIBRARY NAMES liblbfgs${CMAKE_STATIC_LIBRARY_SUFFIX} lbfgs REQUIRED)
add_library(lbfgs INTERFACE)
target_include_directories(lbfgs SYSTEM INTERFACE ${LBFGS_INCLUDE_DIR})
target_link_libraries(lbfgs INTERFACE ${LBFGS_LIBRARY})

# CBC ships no CMake package. Its own libraries are linked statically, so that the ZIP needs none of them.
if(PKG_CONFIG_FOUND)
  pkg_check_modules(CBC_MODULE QUIET cbc)
endif()
find_path(CBC_INCLUDE_DIR CbcModel.hpp HINTS ${CBC_MODULE_INCLUDE_DIRS} PATH_SUFFIXES coin coin-or cbc/coin REQUIRED)

# The worker calls what only CBC 2.10 has. The compiler finds the version, as not every build has it in one header.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES ${CBC_INCLUDE_DIR} ${CBC_MODULE_INCLUDE_DIRS})
set(CMAKE_REQUIRED_QUIET ON)
unset(CBC_IS_2_10 CACHE)
check_cxx_source_compiles("#include <CbcConfig.h>
  static_assert(CBC_VERSION_MAJOR == 2 && CBC_VERSION_MINOR == 10);
  int main() {}" CBC_IS_2_10)
unset(CMAKE_REQUIRED_INCLUDES)
if(NOT CBC_IS_2_10)
  message(FATAL_ERROR "The CBC in ${CBC_INCLUDE_DIR} is not version 2.10; vcpkg's is another. Take conda-forge's "
    "coin-or-cbc or Debian's coinor-libcbc-dev, and put its folder first in CMAKE_PREFIX_PATH.")
endif()

add_library(cbc INTERFACE)
target_include_directories(cbc SYSTEM INTERFACE ${CBC_INCLUDE_DIR} ${CBC_MODULE_INCLUDE_DIRS})
set(coin_parts CbcSolver Cbc Cgl OsiClp ClpSolver Clp Osi CoinUtils)
foreach(part ${coin_parts})
  find_library(COIN_${part} NAMES lib${part}${CMAKE_STATIC_LIBRARY_SUFFIX} ${part} HINTS ${CBC_MODULE_LIBRARY_DIRS})
  if(COIN_${part})
    target_link_libraries(cbc INTERFACE ${COIN_${part}})
    if(COIN_${part} MATCHES "${CMAKE_STATIC_LIBRARY_SUFFIX}$")
      list(APPEND COIN_STATIC_PARTS ${part})
    else()
      message(STATUS "${part} has no static library, so the plugin's ZIP needs ${COIN_${part}} wherever it is used.")
    endif()
  elseif(NOT part MATCHES "Solver$") # Some builds have these inside Cbc and Clp.
    message(FATAL_ERROR "CBC's library ${part} was not found. Add its folder to CMAKE_PREFIX_PATH.")
  endif()
endforeach()
# The others, such as LAPACK and zlib, come with QGIS.
if(COIN_STATIC_PARTS)
  set(coin_needs ${CBC_MODULE_STATIC_LIBRARIES})
  list(REMOVE_ITEM coin_needs ${coin_parts})
  target_link_directories(cbc INTERFACE ${CBC_MODULE_STATIC_LIBRARY_DIRS})
  target_link_libraries(cbc INTERFACE ${coin_needs})
endif()
