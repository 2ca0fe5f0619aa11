// Each script hands the words of the line to `conquestdb complete-words`. The first line of the answer says whether the
// shell should offer file names too, and the other lines are the words to offer.

export const COMPLETION_SCRIPTS: Readonly<Record<string, string>> = {
  bash: String.raw`_conquestdb() {
  local current=$2 line mode=
  COMPREPLY=()
  while IFS= read -r line; do
    if [[ -z $mode ]]; then mode=$line; else COMPREPLY+=("$line"); fi
  done < <("$1" complete-words -- "@{COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  if [[ $mode == files ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "$current")
  fi
}
complete -F _conquestdb conquestdb`.replaceAll('@{', '${'),

  zsh: String.raw`#compdef conquestdb
_conquestdb() {
  local -a lines
  lines=("@{(@f)$("@{words[1]}" complete-words -- "@{(@Q)words[2,CURRENT]}" 2>/dev/null)}")
  compset -P '--[^=]##='
  compadd -- "@{(@)lines[2,-1]}"
  [[ @{lines[1]} == files ]] && _files
  return 0
}
if [[ @{funcstack[1]} == _conquestdb ]]; then _conquestdb "$@"; else compdef _conquestdb conquestdb; fi`.replaceAll(
    '@{',
    '${',
  ),

  fish: String.raw`function __conquestdb_complete
    set -l before (commandline -opc)
    set -l current (commandline -ct)
    set -l lines ($before[1] complete-words -- $before[2..] "$current" 2>/dev/null)
    set -l lead (string match -r -- '^--[^=]+=' "$current")
    for line in $lines[2..]
        printf '%s%s\n' "$lead" $line
    end
    if test "$lines[1]" = files
        __fish_complete_path "$current"
    end
end
complete -c conquestdb -f -a '(__conquestdb_complete)'`,
};
