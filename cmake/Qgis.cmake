# QGIS ships no CMake package. This makes the target `qgis`, and sets QGIS_VERSION, QGIS_PREFIX and QT, which is Qt5 or Qt6.
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis REQUIRED)
find_path(QGIS_GUI_INCLUDE_DIR qgsmapcanvas.h HINTS ${QGIS_INCLUDE_DIR} PATH_SUFFIXES qgis REQUIRED)
find_library(QGIS_CORE_LIBRARY qgis_core REQUIRED)
find_library(QGIS_GUI_LIBRARY qgis_gui REQUIRED)
find_dependency_target(GDAL GDAL::GDAL gdal)

file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "define _?(QGIS_)?VERSION \"")
string(REGEX MATCH "([0-9]+\\.[0-9]+)\\.[0-9]+" QGIS_VERSION "${version_line}")
set(QGIS_SERIES ${CMAKE_MATCH_1})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${QGIS_INCLUDE_DIR}/qgsconfig.h)
string(REGEX REPLACE "/include(/qgis)?$" "" QGIS_PREFIX ${QGIS_INCLUDE_DIR})
set(TL_QT "" CACHE STRING "The Qt that QGIS is built with, 5 or 6; by default that of its version")
if(TL_QT STREQUAL 6 OR (NOT TL_QT AND QGIS_VERSION VERSION_GREATER_EQUAL 3.99))
  set(QT Qt6)
else()
  set(QT Qt5)
endif()
message(STATUS "Building for QGIS ${QGIS_VERSION} with ${QT}")

set(qt_parts Widgets Xml Svg Network Sql Concurrent PrintSupport)
if(QT STREQUAL Qt6)
  list(APPEND qt_parts Core5Compat)
endif()
find_package(${QT} REQUIRED COMPONENTS ${qt_parts})
list(TRANSFORM qt_parts PREPEND ${QT}::)

add_library(qgis INTERFACE)
target_include_directories(qgis SYSTEM INTERFACE ${QGIS_INCLUDE_DIR} ${QGIS_GUI_INCLUDE_DIR})
target_link_libraries(qgis INTERFACE ${QGIS_CORE_LIBRARY} ${QGIS_GUI_LIBRARY} ${GDAL_TARGET} ${qt_parts})

# A package's headers keep the dates on which they were written, so an update may look older than the last build.
# With the versions on the command line, all is compiled again.
string(MAKE_C_IDENTIFIER "${QGIS_VERSION} ${${QT}_VERSION} ${GDAL_VERSION}${GDAL_MODULE_VERSION}" versions)
target_compile_definitions(qgis INTERFACE TL_LIBRARY_VERSIONS=${versions})

# Some headers of QGIS 3.22 ask for headers that it installs in another place.
if(QGIS_VERSION VERSION_LESS 3.34)
  set(missing ${PROJECT_BINARY_DIR}/qgis-headers)
  foreach(path scalebar/qgsscalebarsettings.h scalebar/qgsscalebarrenderer.h
      processing/models/qgsprocessingmodelchildparametersource.h)
    get_filename_component(header ${path} NAME)
    file(CONFIGURE OUTPUT ${missing}/${path} CONTENT "#include <${header}>\n")
  endforeach()
  target_include_directories(qgis SYSTEM INTERFACE ${missing})
endif()

# Parsing QGIS's headers takes most of the time to compile a file.
set(QGIS_COMMON_HEADERS <qgsapplication.h> <qgsexpressioncontextutils.h> <qgsmapsettings.h> <qgspallabeling.h>
  <qgsprocessingalgorithm.h> <qgsprocessingfeedback.h> <qgsproject.h> <qgsvectorlayer.h> <span>)
