import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PYTHON, scratch, until } from '../support/run.ts';
import { startAttached } from './support.ts';

test('levels change while the program and its forked child run', async () => {
  const code = `import logging, os, time
name = "parent" if os.fork() else "child"
log = logging.getLogger("shop.db")
while True:
    log.warning("%s %s", name, log.isEnabledFor(logging.DEBUG)); log.debug("%s debug", name); time.sleep(0.02)`;
  const { program, records, text, command } = startAttached([PYTHON, '-c', code]);
  const bothSay = (word: string) => until(() => text().includes(`parent ${word}`) && text().includes(`child ${word}`));
  await bothSay('False');
  expect(text()).not.toContain('debug');
  program.setLevels(new Map([['shop', 10]]));
  await bothSay('debug');
  records.length = 0;
  program.setLevels(new Map());
  await bothSay('False');
  await until(() => command.status().text === 'running, attached');
});

test('the setup has silent loggers, and follows an idle program', async () => {
  const go = join(scratch(), 'go');
  const code = `import logging, os, time
logging.basicConfig()
log = logging.getLogger("shop.silent")
while not os.path.exists("${go}"): time.sleep(0.02)
handler = logging.FileHandler("${go}.log"); handler.name = "audit"; handler.setLevel(40); handler.addFilter(logging.Filter("shop"))
log.addHandler(handler); log.setLevel(20); log.propagate = False; log.disabled = True; logging.disable(10)
time.sleep(60)`;
  const { program } = startAttached([PYTHON, '-c', code], { shop: 10 });
  await until(() => program.setup()?.loggers.has('shop.silent'));
  expect(program.setup()!.loggers.get('shop.silent')).toMatchObject({ level: 0, handlers: [], propagate: true });
  expect(program.setup()!.loggers.get('root')!.handlers).toMatchObject([
    { className: 'StreamHandler', target: 'stderr' },
  ]);
  writeFileSync(go, '');
  await until(() => program.setup()!.disabledUpTo === 10);
  const filters = [{ name: "Filter('shop')", subtree: 'shop' }];
  expect(program.setup()!.loggers.get('shop.silent')).toEqual({
    level: 20,
    handlers: [{ name: 'audit', className: 'FileHandler', target: 'go.log', level: 40, filters }],
    filters: [],
    propagate: false,
    disabled: true,
  });
});

test('a record is explained by what really became of it, also after a restart', async () => {
  const code = `import logging
log = logging.getLogger("shop.db")
log.warning("last resort")
logging.basicConfig(level=logging.INFO)
def no_secrets(record): return "secret" not in record.msg
errors = logging.StreamHandler(); errors.setLevel(logging.ERROR); errors.addFilter(no_secrets); log.addHandler(errors)
log.debug("brought out"); log.info("once"); log.error("twice"); log.error("secret"); print("printed")
log.addFilter(no_secrets); log.error("secret again")`;
  const { program, records, ended, command, intake } = startAttached([PYTHON, '-c', code], { shop: 10 });
  await ended;
  await command.read(intake);
  const [own, root] = ['The handler StreamHandler on shop.db', 'The handler StreamHandler#2 on root'];
  const expected = [
    ["No handler is on the way from shop.db, so Python's lastResort printed it to stderr."],
    ["Only logview has this record: it is below the program's own level, INFO, which is set on root."],
    [`${own} dropped it: it is below the handler's level, ERROR.`, `${root} wrote it to stderr.`],
    [
      `${own} wrote it to stderr.`,
      `${root} wrote it to stderr.`,
      expect.stringMatching(/^It went to the console twice.*set propagate to False on shop.db/),
    ],
    [`${own} dropped it: its filter no_secrets refused it.`, `${root} wrote it to stderr.`],
    [],
    ['Only logview has this record: shop.db dropped it, because its filter no_secrets refused it.'],
  ];
  expect(records.map((record) => program.explainRecord(record))).toEqual([...expected, ...expected]);
});
