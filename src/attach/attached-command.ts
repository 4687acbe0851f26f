import type { LevelSettings } from '../record/levels.ts';
import { describeError, errorCode, UsageError } from '../record/problems.ts';
import { type CommandOptions, commandEncoding, commandSource } from '../sources/command/command-feed.ts';
import { type Capture, ChildCommand, captureBothStreams } from '../sources/command/command-input.ts';
import type { CommandInput, Intake, LiveProgram } from '../sources/input.ts';
import { AgentLink, SLACK_BYTES } from './agent-link.ts';
import { Arrival } from './arrival.ts';
import { nodeEnvironment } from './node/node-environment.ts';

/** Where logging libraries print by default. */
const RECORD_SOURCE = 'stderr';

/** Runs a command with an agent in every Python and every Node below it. */
export function createAttachedCommand(
  argv: readonly string[],
  options: CommandOptions,
  levels: LevelSettings,
): { command: CommandInput; program: LiveProgram } {
  if (commandEncoding(options.encoding)?.startsWith('utf-16')) {
    throw new UsageError(
      `--attach cannot read ${options.encoding}: leave out --encoding, and have the program write UTF-8`,
    );
  }
  const link = new AgentLink(levels, commandSource(RECORD_SOURCE, { ...options, encoding: null }));
  const words = options.service?.script.split(/\s+/) ?? argv;

  function attach(intake: Intake, folder: string): Capture | null {
    const arrival = new Arrival(words, intake);
    const textSource = commandSource('stdout', options);
    const session = link.open(intake, folder, textSource, (notice) => arrival.take(notice));
    if (session === null) return null;
    const { fifo, mark, output, notices } = session;
    arrival.startWaiting();
    return {
      fifos: [fifo],
      env: { LOGVIEW_ATTACH: folder, LOGVIEW_MARK: mark, ...nodeEnvironment(words) },
      slackBytes: SLACK_BYTES,
      write: (_stream, chunk) => output.write(chunk),
      state: () => (arrival.state === 'attached' ? `attached${notices.losses}` : arrival.state),
      end(wasStarted) {
        output.end();
        notices.end();
        arrival.end(wasStarted);
      },
    };
  }

  function startCapture(intake: Intake, folder: string | null): Capture {
    let obstacle = 'it needs a temporary folder with a FIFO in it';
    try {
      const capture = folder === null ? null : attach(intake, folder);
      if (capture) return capture;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      obstacle = `cannot write in ${folder}: ${describeError(error)}`;
    }
    intake.note(`not attached: ${obstacle}`);
    return { ...captureBothStreams(intake, folder, options), state: () => 'not attached' };
  }

  return { command: new ChildCommand(argv, options, startCapture), program: link };
}
