# shellcheck shell=bash
# Completion for bash. It asks the program for its commands, options and modules.

_panelrig_modules() {
    "$1" modules 2>/dev/null | awk 'NR > 1 && NF { print $1 }'
}

_panelrig_choices() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]}
    local path=("$command")
    if [[ $command =~ ^(lot|farm)$ ]] && ((COMP_CWORD > 2)); then
        path+=("${COMP_WORDS[2]}")
    fi
    if ((COMP_CWORD == 1)); then
        "$program" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'
    elif [[ $word == -* ]]; then
        "$program" "${path[@]}" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]\+\).*/\1/p'
    elif [[ $command =~ ^(lot|farm)$ ]] && ((COMP_CWORD == 2)); then
        "$program" "$command" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p'
    else
        case $before in
        --module | run | modules) _panelrig_modules "$program" ;;
        --bus) echo spi spi3 8080 6800 i2c ;;
        --decision) echo guarded simple ;;
        --format) echo html junit csv json ;;
        esac
    fi
}

_panelrig() {
    mapfile -t COMPREPLY < <(compgen -W "$(_panelrig_choices "$@")" -- "$2")
}

complete -o default -F _panelrig panelrig
