#include "processing/input/overlay/layout_copy.h"

#include "processing/qgis/gdal_files.h"

#include <qgslayoutitempage.h>
#include <qgslayoutpagecollection.h>
#include <qgsproject.h>

namespace tl {
namespace {

QgsLayoutSize sizeOf(const QDomElement &item) {
  return QgsLayoutSize::decodeSize(item.attribute("size"));
}

/// Returns an item as the project's file has it. The element is null if the project is in no file.
QDomElement savedItemOf(const QgsProject &project, const QString &uuid) {
  QString file = project.fileName();
  if (project.isZipped()) {
    const QString archive = "/vsizip/{" + file + '}';
    const CPLStringList names(VSIReadDir(qUtf8Printable(archive)));
    for (int i = 0; i < names.size(); ++i)
      file = QString(names[i]).endsWith(".qgs") ? archive + '/' + names[i] : file;
  }
  QDomDocument saved;
  saved.setContent(readBytes(file));
  const QDomNodeList items = saved.elementsByTagName("LayoutItem");
  for (int i = 0; i < items.size(); ++i) {
    if (items.at(i).toElement().attribute("uuid") == uuid)
      return items.at(i).toElement();
  }
  return {};
}

/// As QGIS opens a project, a map with no extent loses its height. This takes the height from the file, or
/// else gives the map the shape of the page.
void restoreHeight(QDomElement &map, const QgsPrintLayout &layout) {
  const QDomElement saved = savedItemOf(*layout.project(), map.attribute("uuid"));
  if (sizeOf(saved).height() > 0) {
    for (const char *name : {"size", "position", "positionOnPage"})
      map.setAttribute(name, saved.attribute(name));
  } else if (const QgsLayoutItemPage *page = layout.pageCollection()->page(0)) {
    QgsLayoutSize size = sizeOf(map);
    size.setHeight(size.width() * page->rect().height() / page->rect().width());
    map.setAttribute("size", size.encodeSize());
  }
}

} // namespace

std::unique_ptr<QgsPrintLayout> copyOf(const QgsPrintLayout &original) {
  QDomDocument xml;
  xml.appendChild(original.writeXml(xml, QgsReadWriteContext()));
  const QDomNodeList items = xml.elementsByTagName("LayoutItem");
  for (int i = 0; i < items.size(); ++i) {
    QDomElement map = items.at(i).toElement();
    if (map.attribute("type").toInt() != QgsLayoutItemRegistry::LayoutMap)
      continue;
    QDomElement extent = map.firstChildElement("Extent");
    const auto edge = [&](const char *name) { return extent.attribute(name).toDouble(); };
    if (edge("xmin") < edge("xmax") && edge("ymin") < edge("ymax"))
      continue;
    if (!(sizeOf(map).height() > 0))
      restoreHeight(map, original);
    const QgsLayoutSize size = sizeOf(map);
    for (const auto &[name, value] :
         {std::pair("xmin", 0.0), {"ymin", 0.0}, {"xmax", size.width()}, {"ymax", size.height()}})
      extent.setAttribute(name, qgsDoubleToString(value));
  }
  auto copy = std::make_unique<QgsPrintLayout>(original.project());
  copy->loadFromTemplate(xml, QgsReadWriteContext());
  return copy;
}

void lockLayers(QgsLayoutItemMap &map, const QList<QgsMapLayer *> &layers) {
  map.setLayerStyleOverrides(
      map.mapSettings(map.extent(), map.rect().size(), /*dpi=*/96, /*includeLayerSettings=*/true)
          .layerStyleOverrides());
  map.setFollowVisibilityPreset(false);
  map.setKeepLayerStyles(true);
  map.setKeepLayerSet(true);
  map.setLayers(layers);
}

} // namespace tl
