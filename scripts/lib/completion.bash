# shellcheck shell=bash
# Completion of shadowlab's commands, options, scenes, configs and SPECs. Files are left to bash.

_shadowlab() {
  local line=${COMP_LINE:0:COMP_POINT} words word typed
  # Bash splits a SPEC at ":" and "=", and replaces only its last piece.
  read -ra words <<<"$line"
  if [[ $line == *' ' ]]; then words+=(""); fi
  typed=${words[-1]%"$2"}
  COMPREPLY=()
  while IFS= read -r word; do
    COMPREPLY+=("${word#"$typed"}")
  done < <("${1/#\~/$HOME}" --complete "${words[@]:1}" 2>/dev/null)
  if ((${#words[@]} > 2)) && [[ ${words[-2]} == -t || ${words[-2]} == --technique ]]; then
    compopt -o nospace +o default 2>/dev/null
  elif ((${#words[@]} > 2 && ${#COMPREPLY[@]} > 0)) && [[ ${words[-2]} != --view && ${words[-2]} != --clock ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
  fi
  return 0
}

complete -o default -F _shadowlab shadowlab
