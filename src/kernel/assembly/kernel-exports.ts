export { gatherRecords } from './gather-records';
export { learn, learnMissed, matchLine, missOf } from './match-line';
export { outputEnd, paintRecords } from './paint-records';
export { scanRecords } from './scan-records';
