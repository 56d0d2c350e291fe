#pragma once

// QGIS 3.22 does not install all that this header asks for, though it needs only a name of it.
#define QGSWEBPAGE_H
class QgsWebPage;
#include <qgslayoutitemlabel.h>
