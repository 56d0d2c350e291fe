#pragma once

#include "tests/support/qgis_session.h"

#include <QDir>
#include <QProcess>
#include <QStandardPaths>

namespace tl::test {

constexpr auto kQgisProcess = TL_SOURCE "/scripts/qgis-process";
constexpr auto kScenarios = TL_SOURCE "/tests/plugin/scenarios/run.py";

/// A clean QGIS profile, and QGIS's own programs run against it.
class Installation {
public:
  explicit Installation(const QString &name) : mRoot(scratchPath(name)) {
    mRoot.mkpath("profiles/default/python/plugins");
    mRoot.mkpath("profiles/default/QGIS");
    writeFile(
        name + "/profiles/default/QGIS/QGIS3.ini",
        "[qgis]\ncheckVersion=false\n[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        "[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\nplugin_installer\\checkOnStart=false\n"
        "[plugin-manager]\nautomatically-check-for-updates=false\n");
  }

  QString pluginsFolder() const { return mRoot.filePath("profiles/default/python/plugins"); }
  /// All that the last program printed.
  const QString &output() const { return mOutput; }

  bool run(const QString &program, const QStringList &arguments,
           const QMap<QString, QString> &variables = {}) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("QGIS_CUSTOM_CONFIG_PATH", mRoot.path());
    environment.insert("PATH", TL_QGIS_PREFIX "/bin:" + environment.value("PATH"));
    environment.insert("PYTHONDONTWRITEBYTECODE", "1");
    environment.remove("QGIS_PREFIX_PATH");
    for (const QString &name : variables.keys())
      environment.insert(name, variables[name]);
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(program, arguments);
    const bool finished = process.waitForFinished(280'000);
    mOutput = process.readAll();
    return finished && process.exitStatus() == QProcess::NormalExit && process.exitCode() == 0;
  }

  bool process(const QStringList &arguments) { return run(kQgisProcess, arguments); }

  bool installFromBuild(const QString &build = TL_BUILD) {
    return run(TL_CMAKE, {"--install", build, "--prefix", pluginsFolder()}) &&
           process({"plugins", "enable", "temporal_labeling"});
  }

  /// Writes the example town, and returns its project.
  QString makeExample() {
    run(TL_PYTHON, {TL_SOURCE "/resources/example/make_project.py", mRoot.filePath("example")});
    return mRoot.filePath("example/alder-quay.qgz");
  }

  /// Runs one scenario of tests/plugin/scenarios in the real QGIS window.
  bool desktop(const QString &scenario, QMap<QString, QString> variables) {
    // conda-forge has no Xvfb.
    const bool hasXvfb = !QStandardPaths::findExecutable("xvfb-run").isEmpty();
    variables.insert({{"QT_QPA_PLATFORM", hasXvfb ? "xcb" : "offscreen"},
                      {"TL_PYTHON", TL_PYTHON},
                      {"PYTHONPATH", TL_SOURCE "/tests/plugin:" + qEnvironmentVariable("PYTHONPATH")},
                      {"TL_SCENARIO", scenario},
                      {"TL_SCREENSHOTS", TL_BUILD "/screenshots"},
                      {"TL_SCRATCH", mRoot.path()}});
    QStringList command{"qgis",       "--nologo", "--noversioncheck", "--profiles-path",
                        mRoot.path(), "--code",   kScenarios};
    // QGIS asks for the name of a display, even if it uses none. Qt would assume 100 dpi.
    if (!hasXvfb)
      variables.insert({{"DISPLAY", "none"}, {"QT_FONT_DPI", "96"}});
    if (hasXvfb)
      command = QStringList{"xvfb-run", "--auto-servernum", "--server-args=-screen 0 1680x1050x24"} + command;
    return run(command.front(), command.mid(1), variables) && mOutput.contains("scenario passed");
  }

private:
  QDir mRoot;
  QString mOutput;
};

} // namespace tl::test
