import { flagsOf, OPTIONS, type OptionSpec } from './option-table.ts';

function wordsFor({ choices, completes }: OptionSpec): string {
  return (choices ?? (typeof completes === 'object' ? completes : [])).join(' ');
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function bash(): string {
  const valueCases = OPTIONS.filter((option) => option.value && !option.valueIsOptional).map((option) => {
    const offer =
      option.completes === 'file'
        ? ''
        : `compopt +o default 2>/dev/null; COMPREPLY=($(compgen -W "${wordsFor(option)}" -- "$current")); `;
    return `    ${flagsOf(option).join('|')}) ${offer}return ;;`;
  });
  return `_logview() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} index
  COMPREPLY=()
  for ((index = 1; index < COMP_CWORD; index++)); do
    if [[ \${COMP_WORDS[index]} == -- ]]; then
      [[ $previous == -- ]] && COMPREPLY=($(compgen -c -- "$current"))
      return 0
    fi
  done
  case $previous in
${valueCases.join('\n')}
  esac
  [[ $current == -* ]] && COMPREPLY=($(compgen -W "${OPTIONS.flatMap(flagsOf).join(' ')}" -- "$current"))
  return 0
}
complete -o default -F _logview logview
`;
}

function zsh(): string {
  const specs = OPTIONS.flatMap((option) => {
    const action = option.completes === 'file' ? '_files' : wordsFor(option) ? `(${wordsFor(option)})` : ' ';
    const value = option.value
      ? `${option.valueIsOptional ? '::' : ':'}${option.value.replaceAll(':', '\\:')}:${action}`
      : '';
    const help = option.help.replace(/[[\]:]/g, '\\$&');
    return flagsOf(option).map((flag) => quoted(`${option.repeats ? '*' : ''}${flag}[${help}]${value}`));
  });
  return `#compdef logview
_logview() {
  local separator=\${words[(i)--]}
  if (( separator < CURRENT )); then
    shift $separator words
    (( CURRENT -= separator ))
    _normal
    return
  fi
  _arguments -s \\
    ${specs.join(' \\\n    ')} \\
    '*:file:_files'
}
if [[ $funcstack[1] == _logview ]]; then _logview "$@"; else compdef _logview logview; fi
`;
}

function fish(): string {
  const lines = OPTIONS.map((option) => {
    const value = option.completes === 'file' ? '-r' : wordsFor(option) ? `-x -a ${quoted(wordsFor(option))}` : '-x';
    const parts = [
      option.short && `-s ${option.short}`,
      `-l ${option.long}`,
      option.value && !option.valueIsOptional && value,
    ];
    return `complete -c logview ${parts.filter(Boolean).join(' ')} -d ${quoted(option.help)}\n`;
  });
  return lines.join('');
}

export const COMPLETIONS = { bash, zsh, fish };
