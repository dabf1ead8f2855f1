#!/usr/bin/env bash
# Tries the packages, and then the README's commands in a clone, on a Debian that has nothing
# installed. Usage, as root: fresh_root.sh RELEASE FOLDER TARBALL DEB. The project's files come as a
# tar on standard input.
set -euo pipefail

try_installed() {
  "$1/bin/si2emu" run --quiet "$1/share/doc/si2emu/scenarios"
  echo "fresh: $2 works"
}

try_packages() {
  mkdir /unpacked
  tar -xzf /packages/*.tar.gz --strip-components=1 -C /unpacked
  try_installed /unpacked "the tarball"
  apt-get update -qq
  # The package fits only the release that has built it.
  [ "$(cut -d. -f1 /etc/debian_version)" = "$(cut -d. -f1 /packages/debian_version)" ] || return 0
  apt-get install -y -qq --no-install-recommends /packages/*.deb >/dev/null
  try_installed /usr "the package"
  apt-get purge -y -qq --autoremove si2emu >/dev/null
}

clone() {
  apt-get install -y -qq --no-install-recommends git >/dev/null
  git -C /origin init -q -b main
  git -C /origin add -A
  git -C /origin -c user.name=fresh -c user.email=fresh@localhost commit -q -m "All files"
  git clone -q file:///origin /si2emu
}

# `serve` never ends by itself, so this waits until it is ready, and then ends it.
try_readme() {
  cd /si2emu
  ./dev run stress examples/weighing/weighd.yaml
  coproc serve { exec ./dev run serve; }
  # shellcheck disable=SC2154 # coproc sets it
  local pid=$serve_PID first_line
  read -r first_line <&"${serve[0]}"
  echo "fresh: after $SECONDS s, ./dev run serve says: $first_line"
  kill "$pid"
  wait "$pid"
  [[ $first_line == "S5-95U ready on /dev/pts/"* ]]
  ./dev test
}

# The mounts are in a namespace of their own, so they cannot be left behind.
enter() {
  local folder=$1
  mount --bind "$folder" "$folder"
  mount -t proc proc "$folder/proc"
  mount --rbind /dev "$folder/dev"
  mount --rbind /sys "$folder/sys"
  exec chroot "$folder" env -i HOME=/root PATH=/usr/sbin:/usr/bin ${http_proxy:+"http_proxy=$http_proxy"} \
    /origin/tests/fresh_root.sh --inside
}

case $1 in
  --inside)
    export DEBIAN_FRONTEND=noninteractive
    try_packages
    clone
    try_readme
    ;;
  --enter) enter "$2" ;;
  *)
    release=$1 folder=$2
    rm -rf --one-file-system "$folder"
    mkdir -p "$folder"
    debootstrap --variant=minbase "$release" "$folder" </dev/null >/dev/null
    mkdir "$folder/origin" "$folder/packages"
    tar -x --no-same-owner -C "$folder/origin"
    cp "$3" "$4" /etc/debian_version "$folder/packages"
    unshare --mount "$0" --enter "$folder" </dev/null
    rm -rf --one-file-system "$folder"
    echo "fresh: $release has passed"
    ;;
esac
