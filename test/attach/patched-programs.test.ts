import { expect, test } from 'vitest';
import { pythonWith } from '../support/pythons.ts';
import { PYTHON } from '../support/run.ts';
import { runAttached, startAttached } from './support.ts';

const GREEN = {
  eventlet: 'import eventlet; eventlet.monkey_patch()',
  gevent: 'import gevent.monkey; gevent.monkey.patch_all()',
};

for (const [library, patch] of Object.entries(GREEN)) {
  const python = pythonWith(library);
  test.skipIf(!python)(`green threads log at once after patching (needs ${library})`, async () => {
    const code = `${patch}
import logging, threading, time
def work(name):
    for n in range(100): logging.getLogger("green").debug("%s %d %s", name, n, "x" * 9000); time.sleep(0)
threads = [threading.Thread(target=work, args=(name,)) for name in range(5)]
for thread in threads: thread.start()
for thread in threads: thread.join()`;
    const { messages, status, stderr } = await runAttached(code, ['-l', 'green=debug'], python);
    expect([messages.length, new Set(messages).size, status, stderr]).toEqual([500, 500, 0, '']);
  });
}

const withFakeFiles = pythonWith('pyfakefs');
test.skipIf(!withFakeFiles)('a fake file system changes nothing (needs pyfakefs)', async () => {
  const code = `import logging, time
from pyfakefs.fake_filesystem_unittest import Patcher
log = logging.getLogger("a")
with Patcher(): log.debug("one"); time.sleep(0.3); log.debug("two")
log.debug("three")`;
  expect((await runAttached(code, ['-l', 'a=debug'], withFakeFiles)).messages).toEqual(['one', 'two', 'three']);
});

test('nor does breaking every function of the system', async () => {
  const code = `import builtins, fcntl, os, posix, select, time, _thread, logging
def refuse(*args): raise RuntimeError("patched")
real = time.sleep
for module in (os, posix, fcntl, select):
    for name in "open close write read stat fstat fcntl ioctl select".split(): setattr(module, name, refuse)
builtins.open = time.sleep = time.gmtime = _thread.start_new_thread = refuse
logging.getLogger("a").debug("one"); real(0.3); logging.getLogger("a").debug("two")`;
  expect((await runAttached(code, ['-l', 'a=debug'])).messages).toEqual(['one', 'two']);
});

test('an agent that has to stop says so, and the text is read again', async () => {
  const { messages, stderr } = await runAttached(`import logging, os
logging.warning("one")
os.remove(os.environ["LOGVIEW_ATTACH"] + "/output"); os.closerange(3, 250)
logging.warning("two")`);
  expect(messages).toEqual(['one', 'two']);
  expect(stderr).toMatch(/^logview: process \d+ is no longer attached: the program closed its descriptor/);
});

test('a format string comes beside each record that has arguments', async () => {
  const code = 'import logging\nfor n in "12": logging.warning("order %s\\tfailed", n)\nlogging.warning("100% plain")';
  const { ended, formats, text } = startAttached([PYTHON, '-c', code]);
  await ended;
  expect(text()).toBe('order 1\tfailed\norder 2\tfailed\n100% plain\n');
  expect(formats).toEqual(['order %s\tfailed', 'order %s\tfailed', null]);
});
