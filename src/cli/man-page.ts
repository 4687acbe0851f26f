import { EXAMPLES, EXIT_STATUSES, OPTION_GROUPS, SUMMARY, synopsisOf, USAGE } from './option-table.ts';

const DESCRIPTION = [
  "logview reads logs from stdin, files, sockets or a command that it runs. It finds each record's time, level and logger without being told the format, and keeps stack traces with their records.",
  'When stdout is a terminal it opens a viewer, in which ? lists the keys. With --print, --split or --output, or anywhere else, it is a filter: a terminal gets coloured rows, and a pipe or a file gets the bytes of the input.',
  "A logger's effective level is its own, else its nearest ancestor's, as in Python. Filters combine with AND, and never change what --tee, --route or a configuration's files receive.",
];

const ENVIRONMENT: ReadonlyArray<readonly [string, string]> = [
  ['NO_COLOR, FORCE_COLOR', 'turn colour off or on, unless --color says otherwise'],
  ['TZ', 'the zone of times that name none, and of the times shown'],
  ['TMPDIR', 'where the viewer keeps older streamed records'],
];

function roff(text: string): string {
  return text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq').replace(/^\./, '\\&.');
}

function entries(rows: ReadonlyArray<readonly [string, string]>): string[] {
  return rows.map(([term, meaning]) => `.TP\n\\fB${roff(term)}\\fR\n${roff(meaning)}`);
}

/** logview(1), in roff. */
export function manPage(version: string): string {
  return [
    `.TH LOGVIEW 1 "" "logview ${version}" "User Commands"`,
    `.SH NAME\nlogview \\- ${roff(SUMMARY)}`,
    `.SH SYNOPSIS\n${USAGE.map((form) => `\\fBlogview\\fR ${roff(form)}`).join('\n.br\n')}`,
    `.SH DESCRIPTION\n${DESCRIPTION.map(roff).join('\n.PP\n')}`,
    '.SH EXAMPLES',
    ...entries(EXAMPLES),
    '.SH OPTIONS',
    ...OPTION_GROUPS.flatMap(({ title, options }) => [
      `.SS ${title}`,
      ...entries(options.map((option) => [synopsisOf(option), option.help])),
    ]),
    '.SH ENVIRONMENT',
    ...entries(ENVIRONMENT),
    '.SH EXIT STATUS',
    ...entries(EXIT_STATUSES),
    '',
  ].join('\n');
}
