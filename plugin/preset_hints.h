#pragma once

class QgsProcessingAlgorithm;
class QWidget;

namespace tl {

/// Makes each empty option of an algorithm's dialog show the value that it gets from the chosen preset, where
/// QGIS would only say “Not set”.
void showPresetValuesIn(const QWidget &dialog, const QgsProcessingAlgorithm &algorithm);

} // namespace tl
