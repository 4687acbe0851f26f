import { looksLikePython } from '../attach/looks-like-python.ts';
import type { Parser } from '../parse/parser.ts';
import { runViewer } from '../viewer/run-viewer.ts';
import { themeFor } from './appearance.ts';
import type { Arguments } from './arguments.ts';
import { createInputs } from './inputs.ts';
import { planRoutesOf } from './routes.ts';
import type { Settings } from './settings.ts';

export async function openViewer(args: Arguments, settings: Settings, parser: Parser): Promise<number> {
  const { all, command, pipe, program } = await createInputs(args, settings, true);
  const plan = await planRoutesOf(args, parser);
  const couldAttach = args.command !== null && program === null && looksLikePython(args.command);
  const theme = themeFor(args, true);
  return runViewer({
    parser,
    inputs: all,
    command,
    pipe,
    program,
    configured: plan?.setup ?? null,
    openRoutes:
      plan &&
      ((reporter) => {
        for (const warning of plan.warnings) reporter.note(warning);
        return plan.open(null, reporter);
      }),
    filters: settings.filters,
    focusTree: args.has('tree'),
    keepBytes: settings.keepBytes,
    theme,
    guessesTheme: !args.has('theme') && theme.colorLevel > 0,
    utc: args.has('utc'),
    tip: couldAttach ? 'add --attach to turn loggers up inside the program' : null,
  });
}
