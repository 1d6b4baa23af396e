#!/bin/sh
# Give the tests the programs that this machine lacks: sh tests/programs.sh VENV
# It needs no root and changes nothing outside VENV. Debian's packages are unpacked there, with a launcher in VENV/bin.
# Where there are no such packages, Playwright fetches its own Chromium, and the tests of the others are skipped.
set -eu
venv=$(cd "$1" && pwd)
home=$venv/programs
root=$home/root

lacks() { ! PATH="$venv/bin:$PATH" command -v "$1" >/dev/null; }

apt() {
  tool=$1
  shift
  "apt-$tool" -qq -o Dir::State::Lists="$home/lists" -o Dir::Cache="$home/cache" -o Debug::NoLocking=1 \
    -o APT::Sandbox::User="$(id -un)" -o APT::Install-Recommends=0 "$@"
}

launcher() { # NAME, and the program's path below the root
  libraries=$(find "$root" -name 'lib*.so*' ! -path '*/chromium/*' -exec dirname {} + | sort -u | tr '\n' :)
  cat >"$venv/bin/$1" <<END
#!/bin/sh
export LD_LIBRARY_PATH="$libraries\${LD_LIBRARY_PATH:-/nonexistent}"
export QT_PLUGIN_PATH="$(find "$root" -path '*/qt5/plugins' -prune)" XDG_DATA_DIRS="$root/usr/share:/usr/share"
export TESSDATA_PREFIX="$(find "$root" -name tessdata -prune)"
[ -e /etc/fonts/fonts.conf ] || export FONTCONFIG_PATH="$root/etc/fonts"
exec "$root/$2" "\$@"
END
  chmod +x "$venv/bin/$1"
}

unpack() { # packages, the name of their program, and that program's path
  lacks "$2" && ! lacks apt-get || return 0
  mkdir -p "$home/lists/partial" "$home/cache/archives/partial" "$root"
  [ -n "${updated:-}" ] || apt get update || return 0
  updated=yes
  [ -n "$(apt cache search --names-only "^${1%% *}\$")" ] || return 0
  echo "Unpacking $1 into $root"
  apt get install --download-only --reinstall --yes $1 >/dev/null
  for package in "$home"/cache/archives/*.deb; do
    dpkg-deb --extract "$package" "$root"
    rm "$package"
  done
  launcher "$2" "$3"
}

unpack chromium chromium usr/lib/chromium/chromium
unpack musescore3 mscore3 usr/bin/mscore3
unpack fluidsynth fluidsynth usr/bin/fluidsynth
unpack "tesseract-ocr tesseract-ocr-rus" tesseract usr/bin/tesseract
! lacks chromium || PLAYWRIGHT_BROWSERS_PATH=0 "$venv/bin/playwright" install --only-shell chromium
