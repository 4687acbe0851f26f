import type { Parser } from '../parse/parser.ts';
import type { RoutePlan } from '../route/route-plan.ts';
import type { Arguments } from './arguments.ts';

/** Reads and checks `--tee`, `--route` and `--config` without opening a destination. Null when there are none. */
export async function planRoutesOf(
  args: Arguments,
  inputPaths: readonly string[],
  parser: Parser,
): Promise<RoutePlan | null> {
  if (!args.has('tee') && !args.has('route') && !args.has('config')) return null;
  const { planRoutes } = await import('../route/route-plan.ts');
  const output = args.value('output');
  return planRoutes(
    {
      tees: args.values('tee'),
      routes: args.values('route'),
      config: args.value('config'),
      inputPaths,
      output: output === 'raw' || output === 'json' ? output : null,
    },
    parser,
  );
}
