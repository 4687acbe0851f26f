import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Setting, TreeRowProps } from '../src/viewer/screen/chrome-props.ts';
import { treeCells } from '../src/viewer/screen/tree-cells.ts';
import { Spans } from './styled-row.tsx';

export interface TreeProps extends Setting {
  readonly rows: readonly TreeRowProps[];
}

/** Loggers, one a row: name, number of records, whether any mean trouble, and effective level. */
export function Tree({ rows, width, look }: TreeProps): ReactElement {
  return (
    <Box flexDirection="column" width={width}>
      {rows.map((row) => {
        // A cell is a text of its own, so that Ink remembers each name and each count, and not every pair of them.
        const [name = [], count = [], level = []] = treeCells(row, width, look);
        return (
          <Box key={row.colorKey} height={1}>
            <Box flexGrow={1}>
              <Spans line={name} />
            </Box>
            <Spans line={count} />
            <Spans line={level} />
          </Box>
        );
      })}
    </Box>
  );
}
