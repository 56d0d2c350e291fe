#pragma once

// QGIS 3.22's header for layout labels includes one that is not installed, though it needs only a class's
// name from it.
#define QGSWEBPAGE_H
class QgsWebPage;
#include <qgslayoutitemlabel.h>
