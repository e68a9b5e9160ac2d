#!/bin/sh
# A bench's panelrig, for tests/farm/rounds.c. It runs in LAB/lab.farm/workers/BENCH/work, and files
# in LAB make it misbehave. All else goes to the real one, $PANELRIG.
lab=$(cd ../../../.. && pwd)
bench=$(basename "$(dirname "$PWD")")

if [ "$1" = emulate ]; then
    [ ! -e "$lab/faulty-$bench" ] || { echo "fault  wires     d3 is open" && exit 4; }
    rm "$lab/real-doctor" 2>/dev/null || exit 0
fi

# A firmware takes too long to build, so the reference driver stands in, under the fetched commit.
if [ "$1" = nightly ] && [ -d drivers ]; then
    echo "$*" >"$lab/asked"
    left=$#
    while [ "$left" -gt 0 ]; do
        case $1 in
        --drivers | --driver | --firmware-build) shift 2 && left=$((left - 2)) ;;
        *) set -- "$@" "$1" && shift && left=$((left - 1)) ;;
        esac
    done
    set -- "$@" --no-build --revision "$(git -C drivers rev-parse HEAD)"
fi

"$PANELRIG" "$@"
status=$?

# The worst moment to lose a worker: its results are there, and nobody else has them.
if [ "$1" = nightly ] && rmdir "$lab/hold" 2>/dev/null; then
    echo "{\"bench\": \"$bench\", \"pid\": $$}" >"$lab/held.new"
    mv "$lab/held.new" "$lab/held"
    exec sleep 600
fi
exit $status
