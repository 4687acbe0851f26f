// The `incident` part of npm run bench: patterns and fields, in a stream and in the viewer.
import { setTimeout as sleep } from 'node:timers/promises';
import { exactCount } from '../src/render/counts.ts';
import { peerTime, type Result, seconds } from './results.ts';
import { isInstalled, LOGVIEW, shell, timeSideBySide, workload } from './shell.ts';
import { startViewer } from './viewer-terminal.ts';

const RUNS = 5;
const TERMS = 100;

/** The workloads' own records, which lnav must be told about: it has no format for them in JSON. */
const LNAV_JSON_FORMAT = JSON.stringify({
  workload_log: {
    json: true,
    'timestamp-field': 'time',
    'body-field': 'msg',
    'line-format': [{ field: 'time' }, ' ', { field: 'msg' }],
    value: { ms: { kind: 'integer' } },
  },
});

function againstLnav(work: string, args: string, select: string, path: string, records: number): Result {
  const own = `${LOGVIEW} ${args} -o json '${path}'`;
  const counted = Number(shell(`${own} | grep -o '"count":[0-9]*' | awk -F: '{ sum += $2 } END { print sum }'`));
  if (counted !== records) throw new Error(`${work}: counted ${counted} of ${records} records`);
  const target = "as fast as lnav's `GROUP BY`";
  const peer = `HOME="$PWD" lnav -I lnav-formats -n -c ";${select} GROUP BY 1 ORDER BY 2 DESC" '${path}'`;
  const [ownSeconds = 0, peerSeconds] = timeSideBySide(isInstalled('lnav') ? [own, peer] : [own], RUNS);
  const peers = peerSeconds === undefined ? 'lnav is not installed' : peerTime('lnav', peerSeconds, ownSeconds);
  return {
    work,
    logview: seconds(ownSeconds),
    peers,
    target,
    met: peerSeconds === undefined ? null : ownSeconds <= peerSeconds,
  };
}

function manyTerms(path: string): Result {
  const anyOf = (term: (number: number) => string): string =>
    `${LOGVIEW} -q '${Array.from({ length: TERMS }, (_, index) => term(1000 + index)).join(' or ')}' '${path}'`;
  const [fields = 0, texts = 0] = timeSideBySide(
    [anyOf((number) => `ms=${number}`), anyOf((number) => `absent${number}`)],
    3,
  );
  const peers = peerTime(`${TERMS} text terms`, texts, fields);
  return { work: `${TERMS} field terms, JSON`, logview: seconds(fields), peers, target: '', met: null };
}

/** Each round opens the file anew, since a panel keeps its count. */
async function panelResults(
  name: string,
  key: string,
  useful: RegExp,
  path: string,
  records: number,
): Promise<Result[]> {
  const [frames, closings]: [number[], number[]] = [[], []];
  for (let round = 0; round < RUNS; round++) {
    const run = startViewer(`${LOGVIEW} '${path}'`);
    await run.waitFor((status) => status.startsWith(` ${exactCount(records)}/${exactCount(records)} `));
    await sleep(1500);
    frames.push(await run.answerTime(key, (_, screen) => useful.test(screen)));
    await sleep(200);
    closings.push(await run.answerTime(key, (status) => !status.includes('Esc close')));
    await run.quit();
  }
  const row = (work: string, times: number[]): Result => {
    const median = times.toSorted((left, right) => left - right)[times.length >> 1]!;
    return {
      work: `viewer: ${name}, ${work}`,
      logview: `${median.toFixed(0)} ms`,
      peers: '',
      target: '100 ms',
      met: median <= 100,
    };
  };
  return [row('first useful frame', frames), row('a key while it counts', closings)];
}

export async function* incidentResults(records: number): AsyncGenerator<Result> {
  const [text, json] = [workload('text', records), workload('json', records)];
  shell(
    `mkdir -p lnav-formats/formats/workload; echo '${LNAV_JSON_FORMAT}' >lnav-formats/formats/workload/format.json`,
  );
  const byFormat = 'SELECT log_msg_format, count(*) FROM all_logs';
  const byLogger = "SELECT regexp_match(' - (\\S+) - ', log_text), count(*) FROM all_logs";
  yield againstLnav('`--patterns`, text', '--patterns', byFormat, text, records);
  yield againstLnav('`--patterns`, JSON', '--patterns', byFormat, json, records);
  yield againstLnav('`--top logger`, text', '--top logger', byLogger, text, records);
  yield againstLnav('`--top ms`, JSON', '--top ms', 'SELECT ms, count(*) FROM workload_log', json, records);
  yield manyTerms(json);
  yield* await panelResults('patterns', 'p', /accepted for customer <\*>/, text, records);
  yield* await panelResults('fields', 'F', /ms +[\d,]+ records, min/, json, records);
}
