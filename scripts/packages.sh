# shellcheck shell=bash
# The Debian packages that panelrig needs, and a function that installs the missing ones.

# shellcheck disable=SC2034 # the scripts that source this file use the lists
{
    build_packages=(
        build-essential cmake ninja-build pkg-config python3 nodejs npm ca-certificates clang lld
        gcc-arm-none-eabi libnewlib-arm-none-eabi libstdc++-arm-none-eabi-newlib
        libglib2.0-dev libsqlite3-dev libcriterion-dev libyaml-dev libjson-c-dev libpng-dev
        libzip-dev libisal-dev libsigrok-dev libsigrokdecode-dev libserialport-dev libcsv-dev
        libnanopb-dev libdw-dev libelf-dev libxlsxwriter-dev python3-openpyxl
    )
    # Without these the build leaves out the driver for Saleae Logic 2.
    logic2_packages=(libgrpc-dev libprotobuf-c-dev protobuf-c-compiler)
    test_packages=(
        git sigrok-cli chromium-headless-shell chromium-sandbox libxml2-utils libclang-rt-dev
        buildbot buildbot-worker python3-grpcio "${logic2_packages[@]}"
    )
    lint_packages=(git clang-format clang-tidy shellcheck flake8 mypy)
}

# Node.js often comes from elsewhere than Debian, and Debian's npm would then fight with it.
is_present() {
    case $1 in
    nodejs) command -v node >/dev/null ;;
    npm) command -v npm >/dev/null ;;
    *) dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed ;;
    esac
}

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of $* yourself." >&2
        return 0
    fi
    local missing=() as_root=() package
    for package in "$@"; do
        is_present "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
    "${as_root[@]}" apt-get -qq update >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >&2
}
