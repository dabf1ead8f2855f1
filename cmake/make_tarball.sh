#!/usr/bin/env bash
# Packs an installation with the libraries that a bare Debian lacks. Usage: make_tarball.sh BUILD
set -euo pipefail

build=$1
name=$("$build/bin/si2emu" --version | tr ' ' -)-linux-$(uname -m)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cmake --install "$build" --strip --prefix "$stage/$name" >/dev/null

# The C and C++ runtimes stay the system's own, whose later versions can run what older ones built.
ldd "$build/bin/si2emu" | awk '/ => \// && $1 !~ /^lib(c|m|gcc_s|stdc\+\+)\./ { print $3 }' |
  while read -r library; do
    install -m 644 "$library" "$stage/$name/lib/si2emu/"
    package=$(dpkg-query --search "*/$(basename "$library")" | sed -n '1s/:.*//p')
    install -D -m 644 "/usr/share/doc/$package/copyright" "$stage/$name/share/doc/si2emu/licences/$package"
  done

tar -czf "$build/$name.tar.gz" --owner=0 --group=0 -C "$stage" "$name"
echo "made $build/$name.tar.gz"
