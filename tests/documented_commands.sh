#!/usr/bin/env bash
# Runs each command in the docs' console blocks, in the help and in examples/, with the given nadir.
set -euo pipefail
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

# Last digits vary with the maths library, and the other tests check values; so compare the words.
shape() { sed -E 's/-?[0-9][0-9.]*(e[-+]?[0-9]+)?/#/g' | tr -s ' \n' ' ' | sed -E 's/^ | $//g'; }

# check COMMAND [OUTPUT AS SHOWN]; a command may fail only if its message is shown.
check() {
  local output code=0 shown=${2:-}
  ran=$((ran + 1))
  output=$(bash -o pipefail -c "$1" 2>&1 </dev/null) || code=$?
  if ((code != 0)) && [[ $shown != *"nadir: "* ]]; then
    fail "$1"$'\n'"$output"
  elif [[ -n $shown && $(shape <<<"$output") != "$(shape <<<"$shown")" ]]; then
    fail "$1 now prints"$'\n'"$output"
  fi
}

check_page() {
  local line inside=false command='' shown=''
  while IFS= read -r line; do
    if [[ $line == '```console' ]]; then
      inside=true
    elif ! $inside; then
      continue
    elif [[ $command == *[\\\|] && -z $shown ]]; then
      command+=$'\n'$line
    elif [[ $line == '```' || $line == '$ '* ]]; then
      [[ -z $command ]] || check "$command" "$shown"
      command=${line#'$ '} shown=''
      [[ $line != '```' ]] || inside=false command=''
    else
      shown+=$line$'\n'
    fi
  done <"$1"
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
