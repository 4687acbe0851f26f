// Scores the pattern miner: python3 bench/pattern_cases.py SEED COUNT SOURCE... | npx tsx bench/pattern-accuracy.ts [-v]
import { createInterface } from 'node:readline';
import { PatternMiner } from '../src/analyse/patterns/pattern-miner.ts';
import { scanText } from '../test/support/scan-text.ts';

interface LabelledLog {
  readonly package: string;
  readonly lines: string[];
  readonly formats: string[];
}

/** The share of the messages whose group is exactly the messages of their format string. */
function score({ lines, formats }: LabelledLog, report: (mistake: string) => void): number {
  const { parser, batch } = scanText(`${lines.join('\n')}\n`);
  const miner = new PatternMiner(parser);
  miner.add(batch, null);
  const sizes = new Map(miner.patterns().map(({ text, occurrences }) => [text, occurrences.count]));
  const found = new Map(formats.map((format): [string, string[]] => [format, []]));
  for (const [index, format] of formats.entries()) found.get(format)!.push(miner.patternOf(batch, index));
  let right = 0;
  for (const [format, patterns] of found) {
    const distinct = [...new Set(patterns)];
    if (distinct.length === 1 && sizes.get(distinct[0]!) === patterns.length) right += patterns.length;
    else
      report(
        `${patterns.length}\t${distinct.length > 1 ? 'split' : 'mixed'}\t${format}\t${distinct.slice(0, 3).join(' ¦ ')}`,
      );
  }
  return right / formats.length;
}

const scores: number[] = [];
const packages = new Set<string>();
for await (const line of createInterface({ input: process.stdin })) {
  const log: LabelledLog = JSON.parse(line);
  packages.add(log.package);
  scores.push(score(log, process.argv.includes('-v') ? console.log : () => {}));
}
const mean = scores.reduce((sum, share) => sum + share, 0) / scores.length;
console.log(
  `${(mean * 100).toFixed(1)}% of messages grouped exactly, in ${scores.length} logs of ${packages.size} packages`,
);
