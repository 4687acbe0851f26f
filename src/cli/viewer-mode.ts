import { looksLikeNode } from '../attach/node/node-environment.ts';
import { looksLikePython } from '../attach/python/looks-like-python.ts';
import type { Parser } from '../parse/parser.ts';
import { themeFor } from '../render/appearance.ts';
import { FilterHistory } from '../saved/filter-history.ts';
import { stillWriting } from '../sources/files/file-labels.ts';
import { strayServices } from '../sources/service-branches.ts';
import { runViewer } from '../viewer/session.ts';
import { planRoutesOf } from './routes.ts';
import type { SavedSettings } from './saved-settings.ts';
import { filtersOf, namedLoggers, type Settings } from './settings.ts';
import { allServices, createInputs } from './source-table.ts';

const DEFAULT_KEEP_BYTES = 2 * 1024 ** 3;

export async function openViewer(settings: Settings, parser: Parser, saved: SavedSettings): Promise<number> {
  const inputs = await createInputs(settings, true);
  const { all, commands, pipe, program } = inputs;
  const plan = await planRoutesOf(settings, parser);
  const couldAttach =
    settings.command !== null &&
    program === null &&
    (looksLikeNode(settings.command) || looksLikePython(settings.command));
  const theme = themeFor(settings, true, process.env);
  return runViewer({
    parser,
    inputs: all,
    commands,
    pipe,
    program,
    configured: plan?.setup ?? null,
    openRoutes:
      plan &&
      ((reporter) => {
        for (const warning of plan.warnings) reporter.note(warning);
        return plan.open(null, reporter);
      }),
    filters: filtersOf(settings),
    display: { fields: settings.fields, hideFields: settings.hideFields, highlight: settings.highlight },
    timeSpellings: saved.timeSpellingsOf(settings),
    views: saved,
    viewName: settings.view,
    history: new FilterHistory(),
    warnings: [
      ...saved.problems.map((problem) => `${problem} (the file is ignored)`),
      ...strayServices(namedLoggers(settings), allServices(inputs)),
    ],
    leftRunning: () => stillWriting(settings.files),
    focusTree: settings.tree,
    keepBytes: settings.keep ?? DEFAULT_KEEP_BYTES,
    theme,
    guessesTheme: settings.theme === null && theme.colorLevel > 0,
    utc: settings.utc,
    tips: [saved.projectNote(), couldAttach && 'add --attach to turn loggers up inside the program'].filter(
      (tip) => tip !== false,
    ),
  });
}
