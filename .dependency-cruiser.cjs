// Each folder of src/ and the folders that it may import: data moves one way, and so do imports.
const MAY_IMPORT = {
  record: [],
  process: [],
  kernel: ['record'],
  python: ['record'],
  parse: ['record', 'kernel', 'python'],
  sources: ['record', 'process', 'python', 'parse'],
  attach: ['record', 'process', 'python', 'parse', 'sources'],
  filter: ['record', 'process', 'parse'],
  analyse: ['record', 'parse', 'filter'],
  render: ['record', 'python'],
  explain: ['record'],
  output: ['record', 'process', 'kernel', 'python', 'parse', 'sources', 'filter', 'analyse', 'render'],
  route: ['record', 'process', 'python', 'parse', 'filter', 'render', 'explain', 'output'],
  store: ['record', 'parse', 'filter', 'analyse'],
  saved: ['record'],
  viewer: [
    'record',
    'process',
    'python',
    'parse',
    'sources',
    'filter',
    'analyse',
    'render',
    'explain',
    'store',
    'saved',
  ],
};

const MOUNTS_INK = '^src/viewer/ink-drawer\\.tsx$';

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
      to: { path: '(^components/|node_modules/(@types/)?(react|ink)/)', dependencyTypesNot: ['type-only'] },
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
