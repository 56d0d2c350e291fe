# The ZIP, and with `cpack -G DEB` Debian's package.
set(CPACK_GENERATOR ZIP)
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_STRIP_FILES ON)
# QGIS names an installed plugin after the ZIP's folder, whatever the file is called.
set(CPACK_PACKAGE_FILE_NAME temporal_labeling-${PROJECT_VERSION}-qgis-${QGIS_VERSION}-${PLATFORM})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Flicker-free labels for animated maps in QGIS")

set(CPACK_DEBIAN_PACKAGE_NAME qgis-plugin-temporal-labeling)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE qgis${QGIS_VERSION})
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The Temporal Labeling contributors")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Plans the labels of a whole animation at once, plays it and exports it as a video.")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS gpsbabel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries of two QGIS versions can be installed side by side, so QGIS itself is held too.
execute_process(COMMAND dpkg-query -W "-f=\${Version}" qgis OUTPUT_VARIABLE debian_version ERROR_QUIET)
string(REGEX MATCH "^[0-9]+:" epoch "${debian_version}")
string(REGEX MATCH "[0-9]+$" patch ${QGIS_VERSION})
math(EXPR patch "${patch} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "qgis (>= ${epoch}${QGIS_VERSION}~), qgis (<< ${epoch}${QGIS_SERIES}.${patch}~), python3-qgis")

set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/PackagePrefix.cmake)
file(CONFIGURE OUTPUT ${CPACK_PROJECT_CONFIG_FILE} @ONLY CONTENT [[
if(CPACK_GENERATOR STREQUAL DEB)
  set(CPACK_PACKAGING_INSTALL_PREFIX @QGIS_PREFIX@/share/qgis/python/plugins)
endif()
]])
include(CPack)
