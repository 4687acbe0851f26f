/** Sizes on which a component's drawing and its panel's keys must agree. Panels cannot import components' code. */

/** A dialog's border and padding. */
export const DIALOG_MARGINS = 4;

export const WHEEL_LINES = 3;

const ROOMY_FROM = 30;

/** Whether a row of the tree, which is one column narrower than the tree, has room for full indents and level names. */
export function isRoomy(rowWidth: number): boolean {
  return rowWidth >= ROOMY_FROM;
}

export function indentOf(depth: number, rowWidth: number): number {
  return isRoomy(rowWidth) ? 2 * depth : depth;
}
