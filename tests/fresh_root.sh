#!/usr/bin/env bash
# Tries the README's two commands, in their order, on a Debian that has nothing installed.
# Usage, as root: fresh_root.sh RELEASE FOLDER. The project's files come as a tar on standard input.
set -euo pipefail

# The emulator never ends by itself, so this waits until it is ready, and then ends it.
try_readme() {
  cd /si2emu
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
    /si2emu/tests/fresh_root.sh --inside
}

case $1 in
  --inside) try_readme ;;
  --enter) enter "$2" ;;
  *)
    release=$1 folder=$2
    rm -rf --one-file-system "$folder"
    mkdir -p "$folder"
    debootstrap --variant=minbase "$release" "$folder" </dev/null >/dev/null
    mkdir "$folder/si2emu"
    tar -x -C "$folder/si2emu"
    unshare --mount "$0" --enter "$folder" </dev/null
    rm -rf --one-file-system "$folder"
    echo "fresh: $release has passed"
    ;;
esac
