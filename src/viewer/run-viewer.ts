import { Notices } from './notices.ts';
import { Session } from './session.ts';
import type { ViewerOptions } from './viewer-options.ts';

/** Shows the inputs until the user leaves, and resolves to the exit status once the terminal is restored. */
export async function runViewer(options: ViewerOptions): Promise<number> {
  const notices = new Notices();
  const routes = (await options.openRoutes?.(notices)) ?? null;
  if (options.tip) notices.note(options.tip);
  return new Session(options, routes, notices).run();
}
