# The plugin's library, its folder, and the ZIP.
file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS processing/*.cpp plugin/*.cpp)
add_library(temporal_labeling SHARED ${plugin_sources})
target_link_libraries(temporal_labeling PUBLIC core qgis ${CMAKE_DL_LIBS})
target_precompile_headers(temporal_labeling PRIVATE ${QGIS_COMMON_HEADERS})
# The time goes into QGIS and core, so this code gains nothing from a slower build.
target_compile_options(temporal_labeling PRIVATE -O1)
target_link_options(temporal_labeling PRIVATE LINKER:--no-undefined)
set_target_properties(temporal_labeling PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PLUGIN_FOLDER})
add_dependencies(temporal_labeling temporal_labeling_cbc)

configure_file(metadata.txt ${PLUGIN_FOLDER}/metadata.txt @ONLY)
configure_file(plugin/__init__.py ${PLUGIN_FOLDER}/__init__.py COPYONLY)
configure_file(LICENSE ${PLUGIN_FOLDER}/LICENSE COPYONLY)
file(GLOB shipped CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/resources resources/icons/* resources/models/*)
foreach(file ${shipped})
  configure_file(resources/${file} ${PLUGIN_FOLDER}/${file} COPYONLY)
endforeach()

install(TARGETS temporal_labeling temporal_labeling_cbc DESTINATION temporal_labeling)
install(DIRECTORY ${PLUGIN_FOLDER}/ DESTINATION temporal_labeling
  PATTERN __pycache__ EXCLUDE PATTERN *.so EXCLUDE PATTERN temporal_labeling_cbc EXCLUDE)

set(CPACK_GENERATOR ZIP)
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_STRIP_FILES ON)
# QGIS names an installed plugin after the ZIP's folder, whatever the file is called.
set(CPACK_PACKAGE_FILE_NAME temporal_labeling-${PROJECT_VERSION}-qgis-${QGIS_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
include(CPack)
