# Commands and options are read from --help, so they cannot fall out of date.
_interleave() {
    local word=${COMP_WORDS[COMP_CWORD]} commands command=() words=""
    commands=$("$1" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z-]\+\) .*/\1/p')
    if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
        command=("${COMP_WORDS[1]}")
    fi
    case ${COMP_WORDS[COMP_CWORD - 1]} in
        --memory) words="sc tso pso" ;;
        --cores) words="many 1" ;;
        --scheduling) words="preemptive cooperative" ;;
        *)
            if [[ $word == -* ]]; then
                words=$("$1" "${command[@]}" --help | awk '/^  -/ { print $1 }' | grep -o -- '--[a-z-]\+')
            elif ((COMP_CWORD == 1)); then
                words=$commands
            fi
            ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _interleave interleave
