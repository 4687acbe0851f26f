import { Op, type Step, step } from '../layout/layout.ts';
import { asBytes } from '../time/byte-runs.ts';
import { FIXED, LEVEL_NUMBER } from './assign-roles.ts';
import { isValue, type Token } from './token.ts';

function markSteps({ text }: Token): Step[] {
  if (text[0] === '\t') return [step(Op.Tabs)];
  if (text.charCodeAt(0) > 0x7f) return [step(Op.Symbol)];
  const first = step(Op.Mark, { arg: text.charCodeAt(0) });
  return text.length === 1 ? [first] : [first, step(Op.Literal, { text: text.slice(1) })];
}

function valueStep(token: Token, next: Token | undefined, role: string, spelling: number): Step {
  if (role === FIXED) return step(Op.Literal, { text: asBytes(token.text) });
  if (role === LEVEL_NUMBER) return step(Op.LevelNumber, { arg: 1 });
  if (token.type === 'level') return step(Op.Level, { arg: spelling });
  if (token.type === 'text')
    return step(Op.Until, {
      text: asBytes(token.kind === 'plain' && token.spacesAfter > 0 ? ` ${next!.text}` : next!.text),
      role,
    });
  if (token.type === 'word') return step(Op.Word, { arg: token.joiners ?? 0, role });
  return step(token.type === 'time' ? Op.Time : Op.Number, { role });
}

/** The steps that match these tokens, and any line that differs from them only in its values and padding. */
export function compileTokens(tokens: readonly Token[], roles: readonly string[], levelSpelling: number): Step[] {
  return tokens.flatMap((token, index) => {
    const next = tokens[index + 1];
    const own = isValue(token) ? [valueStep(token, next, roles[index]!, levelSpelling)] : markSteps(token);
    if (token.type === 'open') return [...own, step(Op.Padding)];
    // A mark takes the spaces before it.
    const needsSpace = token.spacesAfter > 0 && (next === undefined || isValue(next));
    return needsSpace ? [...own, step(Op.Space)] : own;
  });
}
