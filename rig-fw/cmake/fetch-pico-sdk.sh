#!/usr/bin/env bash
# Unpacks Debian 13's Pico SDK and TinyUSB source packages into a folder, for a Debian 12 machine,
# which has no such packages. They come from the machine's own mirror, with signatures checked,
# through a private apt state; the system's apt configuration stays as it is.
set -euo pipefail

target=${1:?usage: fetch-pico-sdk FOLDER}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"

# shellcheck disable=SC2016 # the $(...) fields are apt's, not the shell's
mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
    awk '$1 ~ /^(bookworm|trixie|stable|oldstable)$/ && !found++ { print $2 }')
if [[ -z $mirror ]]; then
    echo "No Debian mirror is configured. Set PICO_SDK_PATH to a Pico SDK 2.x with TinyUSB." >&2
    exit 1
fi

echo "Fetching pico-sdk-source and tinyusb-source from Debian 13 into $target" >&2
mkdir -p "$work/lists/partial" "$work/cache" "$work/debs"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" \
    >"$work/sources.list"
private=(-qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=-
    -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" -o Acquire::Retries=3
    -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)")
apt-get "${private[@]}" update
(cd "$work/debs" && apt-get "${private[@]}" download pico-sdk-source tinyusb-source)

for package in "$work"/debs/*.deb; do
    dpkg-deb -x "$package" "$work/root"
done
mkdir -p "$(dirname "$target")"
rm -rf "$target"
mv "$work/root" "$target"
