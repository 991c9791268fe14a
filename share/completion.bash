# shellcheck shell=bash
# Bash completion for augkwp.
_augkwp() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    if ((COMP_CWORD == 1)); then
        choices="run sweep check mesh new schema --help --version"
    elif [[ $word == -* ]]; then
        case ${COMP_WORDS[1]} in
            run) choices="--output --set --restart" ;;
            sweep) choices="--over --output --set --cold --no-movie" ;;
            check) choices="--set" ;;
            mesh) choices="--output --set" ;;
            new) choices="--output" ;;
        esac
    elif [[ $before == new ]]; then
        choices=$("$1" new | cut -d: -f2 | tr -d ,)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _augkwp augkwp
