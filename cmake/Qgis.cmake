# QGIS ships no CMake package. This makes the target `qgis` and sets QGIS_VERSION.
find_package(Qt5 REQUIRED COMPONENTS Core Gui Widgets Xml Svg Network Sql Concurrent PrintSupport)
pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal)
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis REQUIRED)
find_library(QGIS_CORE_LIBRARY qgis_core REQUIRED)
find_library(QGIS_GUI_LIBRARY qgis_gui REQUIRED)

file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "define _?(QGIS_)?VERSION \"")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${version_line}")
message(STATUS "Building for QGIS ${QGIS_VERSION}")

add_library(qgis INTERFACE)
target_include_directories(qgis SYSTEM INTERFACE ${QGIS_INCLUDE_DIR})
target_link_libraries(qgis INTERFACE ${QGIS_CORE_LIBRARY} ${QGIS_GUI_LIBRARY} PkgConfig::GDAL Qt5::Widgets Qt5::Xml
  Qt5::Svg Qt5::Network Qt5::Sql Qt5::Concurrent Qt5::PrintSupport)

# Parsing QGIS's headers takes most of the time to compile a file.
set(QGIS_COMMON_HEADERS <qgsapplication.h> <qgsexpressioncontextutils.h> <qgsmapsettings.h> <qgspallabeling.h>
  <qgsprocessingalgorithm.h> <qgsprocessingfeedback.h> <qgsproject.h> <qgsvectorlayer.h> <span>)
