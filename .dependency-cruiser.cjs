// Each folder of src/ and the folders that it may import: data moves one way, and so do imports.
const MAY_IMPORT = {
  record: [],
  input: ['record'],
  parse: ['record'],
  ingest: ['record', 'input', 'parse'],
  attach: ['record', 'input', 'parse', 'ingest'],
  filter: ['record', 'parse'],
  render: ['record'],
  explain: ['record'],
  route: ['record', 'parse', 'filter', 'render', 'explain'],
  store: ['record', 'parse', 'filter'],
  viewer: ['record', 'parse', 'ingest', 'filter', 'render', 'explain', 'store'],
};

const MOUNTS_INK = '^src/viewer/chrome\\.tsx$';

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `${folder}-imports-upstream-only`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'react-and-ink-stay-in-components',
      severity: 'error',
      from: { path: '^src/', pathNot: MOUNTS_INK },
      to: { path: '(^components/|node_modules/(@types/)?(react|ink)/)' },
    },
    {
      name: 'components-only-draw',
      severity: 'error',
      from: { path: '^components/' },
      to: { path: '^src/', pathNot: '^src/(record|render|viewer)/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
