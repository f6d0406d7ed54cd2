#!/usr/bin/env bash
# Installs linetap as users would, outside the checkout, and runs it: first the package in build/,
# which it removes again, and then the committed sources, with no Qt.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset DISPLAY WAYLAND_DISPLAY

# try PREFIX
try() {
  "$1/bin/linetap" --version
  "$1/bin/linetap" check "$1/share/linetap/samples/td830-forms.trace" --strict | tail -n 1
  TMPDIR=$work "$1/bin/linetap" demo >demo.txt
  grep td830.turnaround demo.txt
  ls "$1"/share/{linetap/linetap.proto,bash-completion/completions/linetap}
}

if dpkg-query -W linetap &>/dev/null; then
  echo "A linetap package is installed already, and is left alone: the new one is not tried." >&2
else
  echo "== The package"
  package=$(ls -t "$checkout"/build/linetap_*.deb | head -n 1)
  dpkg-deb --field "$package" Depends
  # Minimal systems leave out manual pages as they install, so these are looked for in the package.
  dpkg-deb --extract "$package" unpacked
  ls unpacked/usr/share/{man/man1/linetap{,-gui}.1,icons/hicolor/scalable/apps/linetap.svg}
  desktop-file-validate unpacked/usr/share/applications/linetap.desktop
  update-mime-database unpacked/usr/share/mime 2>/dev/null
  grep ltap unpacked/usr/share/mime/globs2
  trap 'apt_get purge linetap; rm -rf "$work"' EXIT
  apt_get install "$package"
  try /usr
  ls linetap-demo-*/demo.png
fi

echo "== A clone, without Qt"
git -c safe.directory='*' clone -q "file://$checkout" clone
# Unoptimised, since the package has shown that the optimised build works.
cmake -S clone --preset release -DCMAKE_CXX_FLAGS_RELEASE= -DLINETAP_TESTS=OFF \
  -DCMAKE_DISABLE_FIND_PACKAGE_Qt6=ON --log-level=WARNING >/dev/null
cmake --build clone/build --parallel "$(nproc)" | tail -n 20
cmake --install clone/build --prefix "$work/pré fix" >/dev/null
rm -rf clone
try "$work/pré fix"
if ldd "$work/pré fix/bin/linetap" | grep Qt; then exit 1; fi
echo "Both installed copies work."
