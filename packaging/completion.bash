# shellcheck shell=bash
# Asks the program for its commands, options and templates.
_softcard() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} choices=
  if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
    mapfile -t COMPREPLY < <(compgen -c -- "$word")
    return
  elif [ "$COMP_CWORD" -eq 1 ]; then
    choices=$("$program" help-words | cut -d : -f 1)
  elif [[ $word == -* ]]; then
    choices=$("$program" help-words "${COMP_WORDS[1]}" | cut -d : -f 1)
  else
    choices=$("$program" templates | cut -d ' ' -f 1)
  fi
  mapfile -t COMPREPLY < <(
    compgen -W "$choices" -- "$word"
    [ "$COMP_CWORD" -eq 1 ] || compgen -f -- "$word"
  )
}
complete -o filenames -F _softcard softcard
