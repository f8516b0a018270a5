#!/usr/bin/env bash
# Runs each command in the docs' console blocks, in the help and in examples/, with the given nadir.
# Usage: documented_commands.sh NADIR [--update]; --update rewrites the output that is stale.
set -euo pipefail
updates=false
[[ ${2:-} != --update ]] || updates=true
PATH=$(dirname "$(realpath "$1")"):$PATH
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$root/examples" .
export HOME=$scratch
ran=0 failed=0

fail() {
  printf 'FAILED: %s\n' "$@"
  failed=$((failed + 1))
}

# A word or a number on each line.
tokens() { sed -E 's/-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?/ & /g' <<<"$1" | tr -s ' \n' '\n' | sed '/^$/d'; }

# Words, counts and the digits of --precision must be the same. The last digits of a double vary
# with the maths library, so six must agree, and what is as small as rounding may be anything.
agree() {
  paste <(tokens "$1") <(tokens "$2") | awk -F '\t' '
    function abs(x) { return x < 0 ? -x : x }
    function is_double(text) { return text ~ /^-?[0-9]/ && length(text) <= 24 }
    $1 "" == $2 "" { next }
    !is_double($1) || !is_double($2) || $1 $2 !~ /[.e]/ { exit 1 }
    abs($1 - $2) > 1e-6 * abs($1) + 1e-13 { exit 1 }'
}

# check COMMAND [OUTPUT AS SHOWN] [PLACE]; a command may fail only if its message is shown.
# Leaves in `current` what should be shown.
check() {
  local output code=0 shown=${2:-} place=${3:+$3: }
  ran=$((ran + 1)) current=$shown
  output=$(bash -o pipefail -c "$1" 2>&1 </dev/null) || code=$?
  if ((code != 0)) && [[ $shown != *"nadir: "* ]]; then
    fail "$place$1"$'\n'"$output"
  elif [[ -n $shown ]] && ! agree "$shown" "$output"; then
    current=$output$'\n'
    $updates || fail "$place$1 (< shown, > printed)"$'\n'"$(diff <(printf %s "$shown") - <<<"$output")"
  fi
}

check_page() {
  local line inside=false command='' shown='' number=0 start=0 page=''
  while IFS= read -r line; do
    number=$((number + 1))
    if [[ $line == '```console' ]]; then
      inside=true
    elif ! $inside; then
      :
    elif [[ $command == *[\\\|] && -z $shown ]]; then
      command+=$'\n'$line
    elif [[ $line == '```' || $line == '$ '* ]]; then
      if [[ -n $command ]]; then
        check "$command" "$shown" "${1#"$root/"}:$start"
        page+=$current
      fi
      command=${line#'$ '} shown='' start=$number
      [[ $line != '```' ]] || inside=false command=''
    else
      shown+=$line$'\n'
      continue
    fi
    page+=$line$'\n'
  done <"$1"
  if $updates; then printf %s "$page" >"$1"; fi
}

for page in "$root/README.md" "$root"/docs/*.md; do check_page "$page"; done
for command in $(nadir --help | sed -nE '/^Commands/,/^$/s/^  ([a-z]+) .*/\1/p'); do
  while IFS= read -r example; do
    check "$example"
  done < <(nadir "$command" --help | sed -n '/^Examples/,/^$/s/^  //p')
done
for example in examples/*.sh; do check "$example"; done
check "for task in 1 2 3; do
         SLURM_ARRAY_TASK_ID=\$task SLURM_ARRAY_TASK_COUNT=3 examples/array_task.sh || exit
       done
       cat part-[123].csv >parts && examples/array_task.sh && cmp parts part-1.csv"

echo "$ran commands, $failed failed"
((ran > 50 && failed == 0))
