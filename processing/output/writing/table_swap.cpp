#include "processing/output/writing/table_swap.h"

namespace tl {
namespace {

void check(bool done, const Destination &to) {
  if (!done)
    to.refuse(
        Text::tr("%1. Check the file and the free disk space, and close any program that edits it.")
            .arg(*CPLGetLastErrorMsg() ? CPLGetLastErrorMsg() : Text::tr("it does not open as a database")));
}

GDALDatasetUniquePtr openForWriting(const Destination &to) {
  CPLErrorReset();
  GDALDatasetUniquePtr database = openWithGdal(to.path, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
  check(database && database->TestCapability(ODsCTransactions), to);
  return database;
}

OGRLayer *styleTableOf(GDALDataset &database) {
  OGRLayer *styles = database.GetLayerByName("layer_styles");
  if (styles)
    return styles;
  styles = database.CreateLayer("layer_styles", nullptr, wkbNone, CPLStringList().AddString("FID=id").List());
  for (const QByteArray &name : QByteArray("f_table_catalog f_table_schema f_table_name f_geometry_column "
                                           "styleName styleQML styleSLD useAsDefault description owner ui "
                                           "update_time")
                                    .split(' ')) {
    OGRFieldType type = OFTString;
    if (name == "useAsDefault")
      type = OFTInteger;
    else if (name == "update_time")
      type = OFTDateTime;
    OGRFieldDefn field(name, type);
    if (name == "useAsDefault")
      field.SetSubType(OFSTBoolean);
    if (name == "update_time")
      field.SetDefault("CURRENT_TIMESTAMP");
    if (!styles || styles->CreateField(&field) != OGRERR_NONE)
      return nullptr;
  }
  return styles;
}

} // namespace

bool storeStyleIn(GDALDataset &database, const QString &table, const QString &style) {
  OGRLayer *layer = database.GetLayerByName(qUtf8Printable(table));
  OGRLayer *styles = layer ? styleTableOf(database) : nullptr;
  if (!styles)
    return false;
  const QByteArray name = "Temporal Labeling " + QByteArray(layer->GetName());
  std::vector<OGRFeatureUniquePtr> older;
  for (auto &row : *styles) {
    if (EQUAL(row->GetFieldAsString("f_table_name"), layer->GetName()))
      older.emplace_back(row->Clone());
  }
  // The user's own styles stay, but are no longer the default.
  for (const OGRFeatureUniquePtr &row : older) {
    row->SetField("useAsDefault", 0);
    const bool isOurs = name == row->GetFieldAsString("styleName");
    if ((isOurs ? styles->DeleteFeature(row->GetFID()) : styles->SetFeature(row.get())) != OGRERR_NONE)
      return false;
  }
  OGRFeature row(styles->GetLayerDefn());
  row.SetField("f_table_catalog", "");
  row.SetField("f_table_schema", "");
  row.SetField("f_table_name", layer->GetName());
  row.SetField("f_geometry_column", layer->GetGeometryColumn());
  row.SetField("styleName", name.constData());
  row.SetField("styleQML", qUtf8Printable(style));
  row.SetField("useAsDefault", 1);
  return styles->CreateFeature(&row) == OGRERR_NONE;
}

void TableSwap::checkWritable(const Destination &to) {
  openForWriting(to);
}

TableSwap::~TableSwap() {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  if (mDatabase)
    mDatabase->RollbackTransaction();
  mDatabase.reset();
}

void TableSwap::copyTable(const Destination &to) {
  const GDALDatasetUniquePtr staged = openWithGdal(stagingFile(to), GDAL_OF_VECTOR);
  OGRLayer *from = staged ? staged->GetLayer(0) : nullptr;
  check(from, to);
  const QByteArray name = to.table.toUtf8();
  if (!to.append) {
    for (int i = mDatabase->GetLayerCount() - 1; i >= 0; --i) {
      if (EQUAL(mDatabase->GetLayer(i)->GetName(), name))
        check(mDatabase->DeleteLayer(i) == OGRERR_NONE, to);
    }
  }
  CPLStringList options;
  options.AddString("OVERWRITE=YES");
  for (const QString &option : to.format->layerOptions)
    options.AddString(qUtf8Printable(option));
  const bool needsPoints = from->GetGeomType() == wkbNone && to.format->tables != FileFormat::Tables::Kept;
  OGRLayer *table =
      to.append ? mDatabase->GetLayerByName(name)
                : mDatabase->CreateLayer(name, from->GetSpatialRef(),
                                         needsPoints ? wkbPoint : from->GetGeomType(), options.List());
  check(table, to);
  if (!to.append) {
    for (int i = 0; i < from->GetLayerDefn()->GetFieldCount(); ++i)
      check(table->CreateField(from->GetLayerDefn()->GetFieldDefn(i)) == OGRERR_NONE, to);
  }
  for (const auto &row : *from) {
    OGRFeature copy(table->GetLayerDefn());
    check(copy.SetFrom(row.get()) == OGRERR_NONE && table->CreateFeature(&copy) == OGRERR_NONE, to);
  }
  check(table->SyncToDisk() == OGRERR_NONE, to);
}

void TableSwap::prepare() {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const Destination &first = mTables.front().first;
  const bool isNew = !fileExists(first.path);
  if (isNew) {
    GDALDriver *driver = GetGDALDriverManager()->GetDriverByName(qUtf8Printable(first.format->driver));
    CPLStringList options;
    if (first.isSpatiaLite)
      options.AddString("SPATIALITE=YES");
    mDatabase.reset(driver->Create(qUtf8Printable(mStaging.file()), 0, 0, 0, GDT_Unknown, options.List()));
  } else {
    mDatabase = openForWriting(first);
  }
  check(mDatabase && mDatabase->StartTransaction() == OGRERR_NONE, first);
  for (const auto &[to, style] : mTables) {
    copyTable(to);
    check(style.isEmpty() || storeStyleIn(*mDatabase, to.table, style), to);
  }
  if (isNew) {
    check(mDatabase->CommitTransaction() == OGRERR_NONE, first);
    mDatabase.reset();
    mStaging.prepare();
  }
}

void TableSwap::announce() {
  for (const auto &[to, style] : mTables)
    mStaging.announce(to);
}

void TableSwap::swapIn() {
  // A file that was there already changes as its transaction is settled.
  if (!mDatabase)
    mStaging.swapIn();
}

void TableSwap::settle() {
  check(!mDatabase || mDatabase->CommitTransaction() == OGRERR_NONE, mTables.front().first);
  mDatabase.reset();
  mStaging.settle();
}

} // namespace tl
