# The plugin's library and its folder.
file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS processing/*.cpp plugin/*.cpp)
add_library(temporal_labeling SHARED ${plugin_sources})
target_link_libraries(temporal_labeling PUBLIC core qgis)
target_precompile_headers(temporal_labeling PRIVATE ${QGIS_COMMON_HEADERS})
compile_by_folder(temporal_labeling)
if(NOT MSVC)
  # The time goes into QGIS and core, so this code gains nothing from a slower build.
  target_compile_options(temporal_labeling PRIVATE -O1)
  # But for the loops over pixels.
  set_source_files_properties(processing/video/glide/mesh.cpp processing/video/glide/pixels.cpp
    processing/video/glide/warp.cpp PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(temporal_labeling PRIVATE LINKER:--no-undefined)
endif()
# The loader needs only the entry points, and the tests need more.
set_target_properties(temporal_labeling PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS ${TL_TESTS}
  LIBRARY_OUTPUT_DIRECTORY $<1:${PLUGIN_FOLDER}> RUNTIME_OUTPUT_DIRECTORY $<1:${PLUGIN_FOLDER}>)
add_dependencies(temporal_labeling temporal_labeling_cbc)

# The loader tells by these whether QGIS still holds the library of an earlier copy.
file(STRINGS core/solvers/cbc/protocol.h protocol_line REGEX "kVersion = ")
string(REGEX MATCH "[0-9]+" PROTOCOL_VERSION "${protocol_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS core/solvers/cbc/protocol.h)
target_compile_definitions(temporal_labeling PUBLIC TL_VERSION="${PROJECT_VERSION}")

# What the loader tells a user whose QGIS has changed.
set(TL_CURE "scripts/install" CACHE STRING "The command that builds or fetches the plugin for a newer QGIS")
string(TOLOWER ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} PLATFORM)
string(REPLACE darwin macos PLATFORM ${PLATFORM})
if(QT STREQUAL Qt6)
  set(SUPPORTS_QT6 yes)
else()
  set(SUPPORTS_QT6 no)
endif()
configure_file(metadata.txt ${PLUGIN_FOLDER}/metadata.txt @ONLY)
configure_file(plugin/__init__.py ${PLUGIN_FOLDER}/__init__.py COPYONLY)
configure_file(LICENSE ${PLUGIN_FOLDER}/LICENSE COPYONLY)
file(GLOB shipped CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/resources resources/icons/* resources/models/*
  resources/licenses/* resources/example/*.py resources/example/*.json)
list(REMOVE_ITEM shipped example/make_readme_films.py)
foreach(file ${shipped})
  configure_file(resources/${file} ${PLUGIN_FOLDER}/${file} COPYONLY)
endforeach()

# Where the worker holds CBC's code, the ZIP holds its notices.
list(FILTER COIN_STATIC_PARTS INCLUDE REGEX "^(Cbc|Cgl|Clp|Osi|CoinUtils)$")
foreach(part ${COIN_STATIC_PARTS})
  string(TOLOWER ${part} lower)
  find_file(COIN_${part}_NOTICE NAMES doc/coinor-lib${lower}-dev/copyright coin/doc/${part}/LICENSE
    coin-or-${lower}/copyright ${lower}/copyright HINTS ${CBC_MODULE_PREFIX} PATH_SUFFIXES share)
  if(COIN_${part}_NOTICE)
    configure_file(${COIN_${part}_NOTICE} ${PLUGIN_FOLDER}/licenses/${part}.txt COPYONLY)
  else()
    message(WARNING "The licence of ${part} was not found. Set COIN_${part}_NOTICE before you share the ZIP.")
  endif()
endforeach()

if(LBFGS_LIBRARY MATCHES "${CMAKE_STATIC_LIBRARY_SUFFIX}$")
  find_file(LBFGS_NOTICE NAMES doc/liblbfgs-dev/copyright doc/liblbfgs/COPYING HINTS ${LBFGS_INCLUDE_DIR}/.. PATH_SUFFIXES share)
  if(LBFGS_NOTICE)
    configure_file(${LBFGS_NOTICE} ${PLUGIN_FOLDER}/licenses/libLBFGS.txt COPYONLY)
  else()
    message(WARNING "The licence of libLBFGS was not found. Set LBFGS_NOTICE before you share the ZIP.")
  endif()
endif()

install(TARGETS temporal_labeling temporal_labeling_cbc
  LIBRARY DESTINATION temporal_labeling RUNTIME DESTINATION temporal_labeling)
install(DIRECTORY ${PLUGIN_FOLDER}/ DESTINATION temporal_labeling PATTERN __pycache__ EXCLUDE
  REGEX "\\.(so|dylib|dll|exe|pdb|ilk)$" EXCLUDE PATTERN temporal_labeling_cbc EXCLUDE)
