# For rattler-build; see scripts/package.
context:
  # A build works in one QGIS version only. pixi.toml has the same.
  qgis: 3.44.7

package:
  name: temporal-labeling
  version: 1.2.0

source:
  path: ..

build:
  string: qgis${{ qgis | replace('.', '_') }}_h${{ hash }}_0
  skip: not linux
  script:
    - cmake -S . -B conda-build -G Ninja ${CMAKE_ARGS} -DCMAKE_PREFIX_PATH="$PREFIX" -DTL_CURE="pixi update temporal-labeling"
    - cmake --build conda-build --parallel "$CPU_COUNT"
    - cmake --install conda-build --prefix "$PREFIX/share/qgis/python/plugins"

requirements:
  build:
    - gxx_linux-64
    - sysroot_linux-64 2.28.*
    - cmake
    - ninja
    - pkg-config
  host:
    - qgis ==${{ qgis }}
    - coin-or-cbc 2.10.*
    - liblbfgs 1.10.*
    - libgl-devel
    # The plugin calls these itself, so it needs the versions that it was built with.
    - qt-main
    - libgdal-core
    - geos
    - proj
  run:
    - qgis ==${{ qgis }}
    - ffmpeg
    - liblbfgs 1.10.*
    # An older one brings a library of its own, which may take the place of the one that GDAL needs.
    - sqlite >=3.40

tests:
  - script:
      - export HOME="$PWD"
      - python -B "$PREFIX/share/qgis/python/plugins/temporal_labeling/example/film_example.py" example
      - test -s example/alder-quay.mp4

about:
  summary: Flicker-free labels for animated maps in QGIS
  license: MIT
  license_file: LICENSE
