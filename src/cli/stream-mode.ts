import { StreamContext } from '../filter/stream-context.ts';
import { createStreamFilter } from '../filter/stream-filter.ts';
import type { ConsoleStream } from '../output/console.ts';
import { createOutputForm } from '../output/output-form.ts';
import { StreamOutput } from '../output/stream-output.ts';
import type { Parser } from '../parse/parser.ts';
import { terminalIsGone } from '../process/own-terminal.ts';
import { dieOf, statusAfter } from '../process/signals.ts';
import { OFF, WARNING } from '../record/levels.ts';
import { parseServiceKey } from '../record/logger-table.ts';
import { type Split, writeBatch, writeWithContext } from '../route/split.ts';
import { type Consumer, firstFailure, type Input, type Intake } from '../sources/input.ts';
import { createIntake } from '../sources/intake.ts';
import { strayServices } from '../sources/service-branches.ts';
import { createFindings } from './findings.ts';
import { planRoutesOf } from './routes.ts';
import { filtersOf, namedLoggers, type Settings } from './settings.ts';
import { allServices, createInputs, type Inputs } from './source-table.ts';
import { StreamSignals } from './stream-signals.ts';

// Long enough for a live source to get past its banner.
const COMPLAINT_DELAY_MS = 3000;

function splitOf(splitAt: number | null, printsReport: boolean, claimed: ReadonlySet<ConsoleStream>): Split {
  const unlessClaimed = (stream: ConsoleStream): ConsoleStream | null =>
    printsReport || claimed.has(stream) ? null : stream;
  return {
    threshold: splitAt ?? OFF,
    below: unlessClaimed('stdout'),
    above: splitAt === null ? null : unlessClaimed('stderr'),
  };
}

async function readAll({ all, commands, files }: Inputs, intake: Intake, follows: boolean): Promise<void> {
  // Sockets and followed files never end by themselves, so a run with commands is as long as the commands.
  const running = new Set<Input>(commands);
  const endless = all.filter((input) => !running.has(input) && (input !== files || follows));
  await Promise.all(
    all.map(async (input) => {
      await input.read(intake);
      if (running.delete(input) && running.size === 0) for (const other of endless) other.stop();
    }),
  );
}

/** logview as a filter: reads the inputs to their end, and gives the exit status. */
export async function runStream(settings: Settings, parser: Parser): Promise<number> {
  const splitAt = settings.splitAt ?? (settings.split ? WARNING : null);
  const filters = filtersOf(settings);
  const filter = createStreamFilter(filters, parser, { fail: (message) => output.fail(message) });
  const forms = {
    stdout: await createOutputForm(settings, 'stdout', parser),
    stderr: await createOutputForm(settings, 'stderr', parser),
  };
  const inputs = await createInputs(settings, false);
  const plan = await planRoutesOf(settings, parser);
  const findings = await createFindings(
    settings,
    filters,
    parser,
    () => inputs.program?.setup() ?? plan?.setup ?? null,
  );
  const { report } = findings;
  const context = filters.context.before + filters.context.after > 0 ? new StreamContext(filters.context) : null;

  // A reader that leaves ends only its own destination.
  let ranOutOfDestinations = false;
  const onDestinationEnded = (): void => {
    const streams: Array<ConsoleStream | null> = report ? ['stdout'] : [split.below, split.above];
    if (router?.hasDestination() || streams.some((stream) => stream && !output.console.hasEnded(stream))) return;
    ranOutOfDestinations = true;
    for (const input of inputs.all) input.stop();
  };
  const output = new StreamOutput(forms, plan !== null || splitAt !== null, onDestinationEnded);
  const router = await plan?.open(output.console, output, onDestinationEnded);
  const split = splitOf(splitAt, report !== null, router?.claimedStreams ?? new Set());
  const [named, services] = [namedLoggers(settings), allServices(inputs)];
  for (const warning of [...(plan?.warnings ?? []), ...strayServices(named, services)]) output.note(warning);
  const namesService = named.some(parseServiceKey);
  // Writers behind a prefix are known only at the end.
  const writers = namesService && services.length === 0 ? new Set<string>() : null;

  const complain = (): void => {
    for (const complaint of parser.complaints()) output.noteOnce(complaint);
  };
  let complaintTimer: NodeJS.Timeout | undefined;
  const formats = [split.below, split.above, ...(router?.claimedStreams ?? [])].some(
    (stream) => stream && forms[stream] !== 'raw',
  );
  const marksGaps = settings.output === 'pretty' || (settings.output === null && forms.stdout !== 'raw');
  const consumer: Consumer = {
    wholeRecords: formats || context !== null || [filter, report, router].some((part) => part?.wholeRecords),
    hasBranches: namesService,
    deliver(batch) {
      const shown = filter.select(batch);
      if (writers)
        for (const id of batch.loggers.subarray(0, batch.count)) writers.add(parser.loggers.serviceOf(id) ?? '');
      if (context) writeWithContext(output.console, split, context.runsOf(batch, shown), marksGaps);
      else writeBatch(output.console, split, batch, shown, parser);
      router?.accept(batch, shown);
      findings.add(batch, shown);
      complaintTimer ??= setTimeout(complain, COMPLAINT_DELAY_MS);
    },
    backlog: () => output.console.backlog() ?? router?.backlog(),
    note: (message) => output.note(message),
    fail: (message) => output.fail(message),
  };

  const signals = new StreamSignals(inputs, settings.follow, output, router ?? null);
  if (inputs.files && splitAt === null) output.showProgressOf(inputs.files);
  await readAll(inputs, createIntake(parser, consumer), settings.follow);

  clearTimeout(complaintTimer);
  complain();
  output.endProgress();
  for (const message of strayServices(named, [...(writers ?? [])].filter(Boolean))) output.note(message);
  await findings.write(output);
  await router?.close();
  await output.console.drain(output);
  const [signal] = signals.received;
  if (signal && output.console.isStuck) return dieOf(signal);
  if (terminalIsGone() && (ranOutOfDestinations || signals.received.has('SIGHUP'))) return statusAfter('SIGHUP');
  const commandStatus = ranOutOfDestinations ? 0 : firstFailure(inputs.commands);
  return commandStatus || signals.exitStatus || (output.hasFailed ? 1 : 0);
}
